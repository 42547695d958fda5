export { rolesOver } from "../administration/over.js";
export { FINDING_KINDS, type Finding, type FindingKind } from "./finding.js";
export { findingsOf } from "./findings.js";
export { roleGraphOf, type RoleEdge, type RoleGraph } from "./role-graph.js";
