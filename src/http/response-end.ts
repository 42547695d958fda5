import type { ServerResponse } from "node:http";

/** Calls back once, when the answer has been sent or the client has gone. */
export function whenOver(response: ServerResponse, then: () => void): void {
  const { socket } = response.req;
  if (socket.destroyed) queueMicrotask(then);
  else if (response.socket) response.on("close", then);
  else {
    // An answer that is pipelined behind another hears nothing when the socket closes.
    let isOver = false;
    const over = () => {
      socket.off("close", over);
      if (!isOver) then();
      isOver = true;
    };
    socket.setMaxListeners(0).on("close", over);
    response.on("close", over);
  }
}
