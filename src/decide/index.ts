export { Decider, type Verdict } from "./decider.js";
export { idOf, instantOf, optionalId, settingOf, type CheckInput, type CheckOptions } from "./setting.js";
