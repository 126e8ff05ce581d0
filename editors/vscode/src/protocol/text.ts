// Places in a document.

/** A place in the text. Both numbers count from zero. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}
