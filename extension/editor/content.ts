/** Which content of the page's file is meant. The viewer passes it with every request, and never looks inside. */
export interface Content {
  /** A path in the archive's tree. */
  entry?: string;
  /** How many times to open the content as a file: the content of the entry, if there is one. */
  layers: number;
}

/** Some content, read in one way. */
export type ContentView = Content & { encoding?: string };

/** A request of the page that has no result. */
export interface Action<P> {
  params: P;
  result: null;
  progress: never;
}
