// What the server sends.

interface Group {
  id: number;
  rank: number;
  density: number;
  vertices: number;
  edges: number;
  members: string[];
}

interface TopReport {
  position: number;
  time: string | null;
  window: { events: number; vertices: number; edges: number };
  maxCore: number;
  upperBound: number;
  subgraphs: Group[];
}

interface Status {
  state: "starting" | "restoring" | "standby" | "running" | "finished";
  input: string | null;
  inputReachable: boolean | null;
  graphBy: string | null;
  events: number;
  late: number;
  bad: number;
  uptimeSeconds: number;
  consumerLag: number | null;
  eventTimeLagSeconds: number | null;
  checkpointAgeSeconds: number | null;
  healthy: boolean;
  problem: string | null;
  verification: { checks: number; failures: number; worstShare: number | null } | null;
}

interface GraphList {
  graphs: { graph: string; density: number | null }[];
  total: number;
}

/** An edge is two indexes into `members`. */
interface GroupEdges {
  id: number;
  truncated: boolean;
  members: string[];
  edges: [number, number][];
}

/** Loaded by a script tag of its own. */
declare const echarts: typeof import("echarts");
