import type { ReactNode } from "react";
import { hasCode } from "../api/client.js";
import { Failure } from "./Failure.js";
import { Loading } from "./Loading.js";

interface Props<Data> {
  readonly query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  readonly children: (data: Data) => ReactNode;
}

/** An earlier answer stays while the server is out of reach, so that nothing that was typed into it is lost. */
export function Answered<Data>({ query: { data, error, refetch }, children }: Props<Data>) {
  if (data !== undefined && (!error || hasCode(error, "UNREACHABLE", "UNAVAILABLE"))) return children(data);
  return error ? <Failure error={error} retry={refetch} /> : <Loading />;
}
