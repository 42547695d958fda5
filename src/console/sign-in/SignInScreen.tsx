import { useState } from "react";
import { askWith } from "../api/client.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { MoreOptions } from "../parts/MoreOptions.js";
import { Notice } from "../parts/Notice.js";
import { TextField } from "../parts/TextField.js";
import { signIn, signOut } from "../session/session.js";
import { settings } from "../session/settings.js";
import { VIEWER } from "../session/viewer.js";
import { Doorway } from "./Doorway.js";

const HINT = settings.isTryOut
  ? "Open the link that locum dev printed, or paste its operator key."
  : "Your administrator can give you one. It is kept in this tab only.";

/** A header can carry nothing else. */
const isSendable = (text: string) => /^[\x21-\x7e]*$/.test(text);

function faultOf(secret: string, tenant: string): string | undefined {
  if (secret === "") return "Paste your key here.";
  if (!isSendable(secret)) return "A key has no spaces or accents. Copy it again.";
  return isSendable(tenant) ? undefined : "A tenant's id has only lower-case letters, digits and hyphens.";
}

export function SignInScreen({ notice }: { notice?: string }) {
  const { oidc, isTryOut } = settings;
  const [secret, setSecret] = useState("");
  const [tenant, setTenant] = useState("");
  const [attempt, setAttempt] = useState<{ isPending?: true; fault?: string; error?: Error }>({});

  async function byKey() {
    const credentials = { secret: secret.trim(), tenant: tenant.trim(), isChoosing: isTryOut };
    const fault = faultOf(credentials.secret, credentials.tenant);
    setAttempt(fault ? { fault } : { isPending: true });
    if (fault) return;
    try {
      await askWith(credentials, VIEWER, {});
      signIn(credentials);
    } catch (error) {
      setAttempt({ error: error as Error });
    }
  }

  async function byProvider(provider: NonNullable<typeof oidc>) {
    try {
      await (await import("../session/oidc.js")).startSignIn(provider);
    } catch (error) {
      signOut((error as Error).message);
    }
  }

  return (
    <Doorway title="Sign in" lead="Lend your access while you are away, and take it back.">
      {notice && !attempt.error && <Notice tone="bad">{notice}</Notice>}
      {oidc && (
        <>
          <Button look="main" onPress={() => void byProvider(oidc)}>
            Sign in with your organisation
          </Button>
          <p className="or">or</p>
        </>
      )}
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          void byKey();
        }}
      >
        <TextField label="Key" type="password" value={secret} onChange={setSecret} hint={HINT} fault={attempt.fault} />
        <MoreOptions>
          <TextField
            label="Tenant"
            placeholder="default"
            hint="Only the operator's key needs one."
            value={tenant}
            onChange={setTenant}
          />
        </MoreOptions>
        {attempt.error && <Failure error={attempt.error} />}
        <Button type="submit" look={oidc ? "plain" : "main"} isPending={attempt.isPending}>
          Sign in with a key
        </Button>
      </form>
    </Doorway>
  );
}
