export { FileFaults, formatFault, UnreadableFile, type Fault } from "./faults.js";
export { faultsOf, policyIn, readPolicyFile, type PolicyFile } from "./file.js";
export { splitPolicy, type ApplyMode, type PolicyPart } from "./split.js";
export { readYamlFile, type YamlFile } from "./yaml/file.js";
