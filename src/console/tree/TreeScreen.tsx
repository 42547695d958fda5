import { useDetails } from "../shell/places.js";
import { OneTree } from "./OneTree.js";
import { TreeList } from "./TreeList.js";
import "./tree.css";

export function TreeScreen() {
  const [{ grant }] = useDetails();
  return grant ? <OneTree key={grant} id={grant} /> : <TreeList />;
}
