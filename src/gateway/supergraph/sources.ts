import { readFile } from "node:fs/promises";
import { isObject, LocumError } from "../../engine/index.js";
import { addressOf, type Subgraphs } from "../run/subgraphs.js";
import { messageOf, type SubgraphSchema } from "./compose.js";
import { composeSupergraph, IN_PROCESS, readSupergraph, type Supergraph } from "./supergraph.js";

export type SupergraphSettings =
  | { readonly subgraphs: readonly { readonly name: string; readonly url: string }[] }
  | { readonly file: string; readonly needsAuthorize: boolean };

/** Looks again. The same `text` would build the same supergraph. */
export type Source = () => Promise<{ text: string; build(): Supergraph }>;

const OWN_NAME = "locum";

function fromFile(file: string, needsAuthorize: boolean): Source {
  return async () => {
    const text = await readFile(file, "utf8").catch((cause: unknown) => {
      throw new LocumError("NOT_FOUND", `Cannot read the supergraph: ${messageOf(cause)}`, { cause });
    });
    return { text, build: () => readSupergraph(text, needsAuthorize) };
  };
}

function fromSubgraphs(given: readonly { name: string; url: string }[], ownSdl: string, client: Subgraphs): Source {
  const known = new Map<string, string>();
  const names = [OWN_NAME, ...given.map(({ name }) => name.toLowerCase().replaceAll("-", "_"))];
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined) {
    throw new LocumError(
      "INVALID",
      `Two subgraphs are named ${twice}. Each needs its own name, and ${OWN_NAME} is Locum's.`,
    );
  }

  async function schemaOf({ name, url }: { name: string; url: string }): Promise<SubgraphSchema> {
    const address = addressOf(name, url);
    if (!address) throw new LocumError("INVALID", `The subgraph ${name} needs an http or https URL with no password.`);
    try {
      const { data, errors } = await client.call(address, { query: "{_service{sdl}}" }, []);
      const sdl = isObject(data?._service) ? data._service.sdl : undefined;
      if (typeof sdl !== "string") throw new Error(`gave no _service { sdl }. ${errors[0]?.message ?? ""}`.trim());
      known.set(name, sdl);
      return { name, url, sdl };
    } catch (cause) {
      // One that is down must not hold up the others' changes, which may be new directives.
      const sdl = known.get(name);
      if (sdl !== undefined) return { name, url, sdl };
      throw new LocumError(
        "UNAVAILABLE",
        `Cannot get the schema of the subgraph ${name} at ${url}: ${messageOf(cause)}`,
        { cause },
      );
    }
  }

  return async () => {
    const schemas = await Promise.all(given.map(schemaOf));
    const own = { name: OWN_NAME, url: IN_PROCESS, sdl: ownSdl };
    return { text: JSON.stringify(schemas), build: () => composeSupergraph([...schemas, own]) };
  };
}

export function sourceOf(settings: SupergraphSettings, ownSdl: string, client: Subgraphs): Source {
  return "file" in settings
    ? fromFile(settings.file, settings.needsAuthorize)
    : fromSubgraphs(settings.subgraphs, ownSdl, client);
}
