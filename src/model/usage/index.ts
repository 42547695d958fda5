export { allowancesOn, balanceOf, isUsedUp, sharedAllowance, type Balance, type Shared } from "./allowances.js";
export { booksUses, needsBooking } from "./booking.js";
export { usesEndedBy } from "./effects.js";
export * from "./records.js";
