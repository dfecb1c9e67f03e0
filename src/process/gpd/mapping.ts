import { type ObjectType, x } from "../../factory/index.js";
import type { Mapping } from "../../factory/internal.js";

/** The drawing of one transition. The n-th edge of a node belongs to its n-th transition. */
export interface LayoutEdge {
  $element: "edge" | "transition";
  name?: string;
  label?: { x?: number; y?: number };
  /** Offsets from the centres of the source (1) and the target (2). */
  bendpoints: { w1?: number; h1?: number; w2?: number; h2?: number }[];
}

/** The box of a node, relative to its container, or the whole drawing. */
export interface LayoutNode {
  $element: string;
  name?: string;
  x?: number;
  y?: number;
  width?: number;
  height?: number;
  nodes: LayoutNode[];
  edges: LayoutEdge[];
  deployment?: {
    serverName?: string;
    serverPort?: string;
    serverDeployer?: string;
    classesAndResources: { value?: string }[];
    filesAndFolders: { value?: string }[];
  };
}

const Edge = x.object(
  {
    name: x.attribute(),
    label: x.element(x.object(x.attributes("x y", x.int), { name: "gpd.Label" })),
    bendpoints: x.list("bendpoint", x.object(x.attributes("w1 h1 w2 h2", x.int), { name: "gpd.Bendpoint" })),
  },
  { name: "gpd.Edge" },
);

const Selected = x.object(x.attributes("value"), { name: "gpd.Selected" });
const Deployment = x.object(
  {
    ...x.attributes("serverName serverPort serverDeployer"),
    classesAndResources: x.list("element", Selected, { wrapper: "classesAndResources" }),
    filesAndFolders: x.list("element", Selected, { wrapper: "filesAndFolders" }),
  },
  { name: "gpd.Deployment" },
);

const Node: ObjectType<Omit<LayoutNode, "$element">> = x.type<Omit<LayoutNode, "$element">>(
  { name: "gpd.Node" },
  () => ({
    name: x.attribute(),
    ...x.attributes("x y width height", x.int),
    nodes: x.list(x.choice({ node: Node, "node-container": Node })),
    edges: x.list(x.choice({ edge: Edge, transition: Edge })),
    deployment: x.element(Deployment),
  }),
);

export function gpdMapping(): Mapping {
  return x.mapper(x.choice({ "root-container": Node, "process-diagram": Node })).mapping;
}
