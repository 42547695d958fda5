import { QueryClientProvider } from "@tanstack/react-query";
import { useState } from "react";
import { newCache } from "../api/asking.js";
import type { Credentials } from "../session/session.js";
import { Admission } from "./Admission.js";

/** Each sign-in has a cache of its own. */
export function SignedIn({ credentials }: { credentials: Credentials }) {
  const [cache] = useState(newCache);
  return (
    <QueryClientProvider client={cache}>
      <Admission credentials={credentials} />
    </QueryClientProvider>
  );
}
