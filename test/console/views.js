const why = (question) => `/why?${new URLSearchParams(question)}`;
const SHIPPING = { user: "release-agent", permission: "release:publish", resource: "repos/app" };

/** Every screen, in each of its main states, on the example company. `then` leads on to a state that has no address. */
export const VIEWS = [
  { name: "access", as: "gus", at: "/" },
  {
    name: "delegate",
    as: "gus",
    at: "/delegate?source=user:gus/on-call",
    async then(page) {
      await page.pick("Who", "Hal");
      await page.getByRole("radio", { name: "2 weeks" }).check();
      await page.getByLabel("Reason").fill("Two weeks in the hills");
      await page.getByText("Hal Sample will have").waitFor();
    },
  },
  {
    name: "delegate-refused",
    as: "gus",
    at: "/delegate?source=fay-away",
    async then(page) {
      await page.getByLabel("Only a part of it").check();
      await page.getByLabel("Edit the roadmap").check();
      await page.getByText("More options").click();
      await page.getByLabel("Only at certain hours").check();
      await page.getByLabel("As a ticket").check();
      await page.pick("Who", "Dee");
      await page.getByRole("alert").waitFor();
    },
  },
  { name: "trees", as: "gus", at: "/tree" },
  { name: "tree", as: "gus", at: "/tree?grant=gus-releases" },
  { name: "tree-preview", as: "gus", at: "/tree?grant=gus-releases&try=revoke" },
  {
    name: "amend",
    as: "gus",
    at: "/tree?grant=gus-roadmap",
    async then(page) {
      await page.press("Add to this loan");
      await page.pick("More to lend", "Tester");
      await page.getByText("Jo Sample will have").waitFor();
    },
  },
  { name: "inbox-request", as: "gus", at: "/inbox" },
  {
    name: "break-glass",
    as: "gus",
    at: "/",
    async then(page) {
      await page.getByRole("button", { name: "Break glass" }).click();
      await page.getByLabel("Why do you need it?").fill("Orders are failing, and the index is corrupt");
    },
  },
  { name: "inbox-empty", as: "jo", at: "/inbox" },
  { name: "asked", as: "jo", at: "/" },
  {
    name: "ask",
    as: "jo",
    at: "/ask",
    async then(page) {
      await page.pick("Whom to ask", "Fay");
      await page.pick("What you need", "Release engineer");
      await page.getByText("If Fay Sample agrees").waitFor();
    },
  },
  {
    name: "template",
    as: "kim",
    at: "/delegate?template=small-refunds",
    async then(page) {
      await page.pick("Who", "Lou");
      await page.getByText("All its terms").waitFor();
    },
  },
  {
    name: "allowance",
    as: "kim",
    at: "/delegate",
    async then(page) {
      await page.pick("Who", "Lou");
      await page.getByLabel("Set an allowance").check();
      await page.getByLabel("At most this amount").fill("2500");
      await page.getByText("an amount of 2,500").waitFor();
    },
  },
  { name: "allowance-left", as: "kim", at: "/tree?grant=kim-refunds" },
  { name: "inbox-offer", as: "max", at: "/inbox" },
  { name: "inbox", as: "oli", at: "/inbox" },
  { name: "why", as: "oli", at: why({ ...SHIPPING, attrs: '{"channel": "beta"}' }) },
  { name: "why-not", as: "oli", at: why(SHIPPING) },
  { name: "who-can", as: "oli", at: why({ ask: "who", permission: "code:review" }) },
  { name: "what-can", as: "oli", at: why({ ask: "what", user: "hal" }) },
  { name: "log", as: "oli", at: "/log" },
  { name: "offboard", as: "pam", at: "/offboard?user=gus&successor=ivy" },
  { name: "roles", as: "pam", at: "/roles?domain=engineering-staffing" },
  { name: "role", as: "pam", at: "/roles?role=engineer" },
  { name: "groups", as: "pam", at: "/roles?view=groups" },
  { name: "group", as: "pam", at: "/roles?view=groups&group=engineering" },
  { name: "findings", as: "pam", at: "/roles?view=findings" },
  { name: "policy", as: "pam", at: "/policy" },
  {
    name: "policy-faults",
    as: "pam",
    at: "/policy?section=delegationRules&search=holiday",
    async then(page) {
      await page.write("delegationRules:\n  holiday-cover:\n    from: manager\n    maxDept: 2\n    revokers: ANYONE\n");
      await page.getByText("2 things to mend").waitFor();
    },
  },
  {
    name: "policy-review",
    as: "pam",
    at: "/policy?section=roles&search=on-call",
    async then(page) {
      await page.write("roles:\n  on-call:\n    name: On call\n    permissions: [logs:read]\n");
      await page.press("Review changes");
      await page.getByRole("dialog").waitFor();
    },
  },
];
