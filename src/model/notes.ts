/** What has been worked out about objects, each of which takes its note with it when it goes. */
export interface Notes<Subject extends object, Note> {
  get(subject: Subject): Note | undefined;
  set(subject: Subject, note: Note): void;
}

/** A class that extends this adds its private fields to the object that it is given. */
const Given = function (subject: object) {
  return subject;
} as unknown as new (subject: object) => object;

/**
 * A WeakMap for hundreds of thousands of keys, where a real one stops the thread for a second whenever it grows. The
 * note is a private field of its subject, which no copy, comparison or JSON sees.
 */
export function notes<Subject extends object, Note>(): Notes<Subject, Note> {
  return class Noted extends Given {
    #note: Note | undefined;

    static get(subject: Subject): Note | undefined {
      return #note in subject ? subject.#note : undefined;
    }

    static set(subject: Subject, note: Note): void {
      (#note in subject ? subject : new Noted(subject)).#note = note;
    }
  };
}
