import "@fontsource-variable/inter/wght.css";
import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/surfaces.css";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { arrive } from "./session/arrival.js";
import { Console } from "./shell/Console.js";

const place = document.getElementById("console");
void arrive().then(() => {
  if (!place) return;
  createRoot(place).render(
    <StrictMode>
      <Console />
    </StrictMode>,
  );
});
