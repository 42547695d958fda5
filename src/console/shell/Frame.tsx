import { CircleCheck, WifiOff } from "lucide-react";
import { Suspense } from "react";
import { useLocation } from "react-router";
import { useFollowing } from "../api/following.js";
import { Loading } from "../parts/Loading.js";
import type { Credentials } from "../session/session.js";
import { focusHeading, useAnnouncement } from "./announcements.js";
import { Fallback } from "./Fallback.js";
import { Screens } from "./Screens.js";
import { Sidebar } from "./Sidebar.js";

export function Frame({ credentials }: { credentials: Credentials }) {
  const isInTouch = useFollowing(credentials);
  const announcement = useAnnouncement();
  const { pathname } = useLocation();
  return (
    <div className="frame">
      <button type="button" className="skip" onClick={focusHeading}>
        Skip to the content
      </button>
      <Sidebar />
      <main>
        {!isInTouch && (
          <p className="out-of-touch" role="alert">
            <WifiOff /> Out of touch with Locum, so this page may be out of date. It will catch up by itself.
          </p>
        )}
        <Fallback key={pathname}>
          <Suspense fallback={<Loading />}>
            <Screens />
          </Suspense>
        </Fallback>
      </main>
      <div className="announcement" role="status">
        {announcement && (
          <p>
            <CircleCheck /> {announcement}
          </p>
        )}
      </div>
    </div>
  );
}
