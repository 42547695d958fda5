import { Compass } from "lucide-react";
import { lazy } from "react";
import { Route, Routes } from "react-router";
import { AccessScreen } from "../access/AccessScreen.js";
import { DelegateScreen } from "../delegate/DelegateScreen.js";
import { InboxScreen } from "../inbox/InboxScreen.js";
import { LogScreen } from "../log/LogScreen.js";
import { OffboardScreen } from "../offboard/OffboardScreen.js";
import { Empty } from "../parts/Empty.js";
import { Screen } from "../parts/Screen.js";
import { AskScreen } from "../requests/AskScreen.js";
import { WhyScreen } from "../why/WhyScreen.js";

// These bring the libraries for drawing and for editing with them.
const TreeScreen = lazy(async () => ({ default: (await import("../tree/TreeScreen.js")).TreeScreen }));
const RolesScreen = lazy(async () => ({ default: (await import("../roles/RolesScreen.js")).RolesScreen }));
const PolicyScreen = lazy(async () => ({ default: (await import("../policy/PolicyScreen.js")).PolicyScreen }));

export function Screens() {
  return (
    <Routes>
      <Route index element={<AccessScreen />} />
      <Route path="delegate" element={<DelegateScreen />} />
      <Route path="ask" element={<AskScreen />} />
      <Route path="inbox" element={<InboxScreen />} />
      <Route path="tree" element={<TreeScreen />} />
      <Route path="why" element={<WhyScreen />} />
      <Route path="roles" element={<RolesScreen />} />
      <Route path="policy" element={<PolicyScreen />} />
      <Route path="offboard" element={<OffboardScreen />} />
      <Route path="log" element={<LogScreen />} />
      <Route
        path="*"
        element={
          <Screen title="No such page">
            <Empty icon={Compass} title="There is nothing at this address">
              Check the link, or choose a page from the menu.
            </Empty>
          </Screen>
        }
      />
    </Routes>
  );
}
