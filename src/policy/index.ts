export { FileFaults, formatFault, inOrder, UnreadableFile, type Fault, type Place } from "./faults.js";
export { faultsOf, policyIn, readPolicyFile, type PolicyFile } from "./file.js";
export { splitPolicy, type ApplyMode, type PolicyPart } from "./split.js";
export { readYamlFile, type YamlFile } from "./yaml/file.js";
