import { useAnswer } from "../api/asking.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Loading } from "../parts/Loading.js";
import { signOut, type Credentials } from "../session/session.js";
import { VIEWER, ViewerContext } from "../session/viewer.js";
import { Doorway } from "../sign-in/Doorway.js";
import { PeopleScreen } from "../sign-in/PeopleScreen.js";
import { Frame } from "./Frame.js";

/** Finds out who has signed in before any screen is drawn. */
export function Admission({ credentials }: { credentials: Credentials }) {
  const { data, error, refetch } = useAnswer(VIEWER, {}, { every: 60_000 });
  if (data) {
    return (
      <ViewerContext.Provider value={data.viewer}>
        {credentials.isChoosing && data.viewer.actor === null ? (
          <PeopleScreen credentials={credentials} />
        ) : (
          <Frame credentials={credentials} />
        )}
      </ViewerContext.Provider>
    );
  }
  if (!error) return <Loading />;
  return (
    <Doorway title="The console cannot open">
      <Failure error={error} retry={refetch} />
      <Button
        onPress={() => {
          signOut();
        }}
      >
        Sign out
      </Button>
    </Doorway>
  );
}
