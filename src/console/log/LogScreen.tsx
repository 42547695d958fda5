import { useMutation } from "@tanstack/react-query";
import { Download, ScrollText } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { usePages } from "../api/asking.js";
import { Button } from "../parts/Button.js";
import { Empty } from "../parts/Empty.js";
import { Failure } from "../parts/Failure.js";
import { Notice } from "../parts/Notice.js";
import { PagedList } from "../parts/PagedList.js";
import { Screen } from "../parts/Screen.js";
import { useViewer } from "../session/viewer.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { announce } from "../shell/announcements.js";
import { useDetails } from "../shell/places.js";
import { counted, number } from "../words/names.js";
import { ZONE_NAME } from "../words/time.js";
import { EventRow } from "./EventRow.js";
import { LogFilters } from "./LogFilters.js";
import { EVENTS } from "./operations.js";
import "./log.css";

export function LogScreen() {
  const { may } = useViewer();
  const [{ user, grant, command, outcome, from, until, search }] = useDetails();
  const where = {
    user,
    grant,
    command,
    from,
    until,
    refused: outcome === undefined ? undefined : outcome === "refused",
  };
  const pages = usePages(EVENTS, { where, search, first: 30 }, ({ events }) => events, { keepsLast: true });

  const [progress, setProgress] = useState(0);
  const leaving = useRef<AbortController>(undefined);
  useEffect(() => () => leaving.current?.abort(), []);
  const download = useMutation({
    async mutationFn() {
      setProgress(0);
      const { signal } = (leaving.current = new AbortController());
      const saved = await (await import("./csv.js")).exportEvents({ where, search }, setProgress, signal);
      announce(`Exported ${counted(saved.count, "event")}.`);
      return saved;
    },
  });

  const nothing = (
    <Empty icon={ScrollText} title="No events">
      Widen the filters, or come back when something has been lent.
    </Empty>
  );
  return (
    <Screen
      title="Log"
      lead={`${may("audit") ? "All that has been done or refused" : "What has happened to access that concerns you"}, newest first. Times are in ${ZONE_NAME}.`}
      actions={
        <>
          <AddressSearch label="Search the log" />
          <Button
            isPending={download.isPending}
            onPress={() => {
              download.mutate();
            }}
          >
            <Download /> {download.isPending ? `Exporting… ${number(progress)}` : "Export as CSV"}
          </Button>
        </>
      }
    >
      {download.error && <Failure error={download.error} />}
      {download.data?.isCut && (
        <Notice tone="wait">{`The file has only the newest ${number(download.data.count)} events. Set “Before” to export earlier ones.`}</Notice>
      )}
      <LogFilters />
      <div className="card log">
        <PagedList pages={pages} empty={nothing}>
          {(event, index) => <EventRow key={event.revision ?? index} event={event} newer={pages.nodes[index - 1]} />}
        </PagedList>
      </div>
    </Screen>
  );
}
