import type * as Model from "../../model/index.js";
import { describedEnum } from "../schema/decorators.js";

export const Generalization = describedEnum<Model.Generalization>(
  "Generalization",
  "How far a value must be blurred before it is shown.",
  {
    LOW: "Not at all: a whole address.",
    MEDIUM: "Somewhat: the city.",
    HIGH: "Much: the state.",
    MAX: "Wholly: the value is withheld.",
  },
);
