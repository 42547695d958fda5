/** The commands that the log can be filtered by. `attempt` follows "tried to". */
export const COMMANDS: Partial<Record<string, { name: string; attempt?: string }>> = {
  delegate: { name: "Lending", attempt: "lend access" },
  accept: { name: "Accepting", attempt: "accept an offer" },
  approve: { name: "Approving", attempt: "approve a loan" },
  decline: { name: "Declining", attempt: "decline a loan" },
  revoke: { name: "Revoking", attempt: "take back a loan" },
  relinquish: { name: "Giving up", attempt: "give up a loan" },
  suspend: { name: "Suspending", attempt: "suspend access" },
  liftBlock: { name: "Lifting a suspension", attempt: "lift a suspension" },
  activate: { name: "Switching on, or breaking glass", attempt: "switch on access" },
  deactivate: { name: "Switching off", attempt: "switch off access" },
  assign: { name: "Assigning", attempt: "assign a role" },
  unassign: { name: "Unassigning", attempt: "take a role away" },
  applyPolicy: { name: "Applying a policy", attempt: "apply a policy" },
  time: { name: "Running out" },
};
