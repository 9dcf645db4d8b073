// The server's answers. Each mirrors the Rust type of the same name, which documents its fields.

type PageSpan = [start: number, end: number];

interface FileReport {
  name: string | null;
  isAutomaton: boolean;
  text: string;
  version: string;
  processId: number;
  problem: string | null;
}

interface Remark {
  message: string;
  line: string | null;
  span: PageSpan | null;
}

interface PageFinding extends Remark {
  severity: "error" | "warning" | "note";
  name: string | null;
  related: Remark[];
  help: string[];
}

interface PageRule {
  token: string | null;
  pattern: string;
  line: string | null;
  span: PageSpan | null;
  color: number | null;
  hasAutomaton: boolean;
  priority: number;
  looksAhead: boolean;
  unfollowed: string | null;
}

interface PageLoser {
  rule: number;
  text: string;
  isTie: boolean;
}

interface PageToken {
  rule: number | null;
  error: string | null;
  mode: number;
  span: PageSpan;
  bytes: [start: number, end: number];
  position: string;
  text: string;
  groups: [name: string, text: string][];
  losers: PageLoser[];
}

type TokenOutline = [start: number, end: number, mode: number, rule: number | null];

interface TokenBatch {
  firstToken: number;
  tokens: PageToken[];
}

interface LexerReport extends TokenBatch {
  findings: PageFinding[];
  sample: string | null;
  problem: string | null;
  modes: string[];
  rules: PageRule[];
  notes: string[];
  outlines: TokenOutline[];
}

interface Picture {
  title: string;
  svg: string;
}

interface View {
  picture: number;
  states: number[];
  edges: string[];
  hiddenStates: number[];
  hiddenEdges: string[];
  isStuck: boolean;
}

interface Table {
  head: string[];
  rows: string[][];
  changed: [row: number, column: number][];
}

interface Reading {
  token: number | null;
  read: PageSpan;
  refusedEnd: number;
}

interface Frame {
  caption: string;
  views: View[];
  table: Table | null;
  reading: Reading | null;
}

interface Scene {
  pictures: Picture[];
  frames: Frame[];
  table: Table | null;
  tokens: [first: number, end: number];
  message: string | null;
}

interface ConversionReport {
  findings: PageFinding[];
  scene: Scene;
  texts: [format: string, text: string | null][];
}
