import { type Mapper, x } from "../../factory/index.js";
import { createMapper } from "../../factory/internal.js";

/** An entry of `forms.xml`, which gives a task its form. */
export interface Form {
  /** The name of a task. */
  task: string;
  /** The path of its form in the archive. */
  form: string;
}

/** The root of `forms.xml`. */
export interface Forms {
  forms: Form[];
}

const Form = x.type<Form>({ name: "forms.Form" }, () => ({
  task: x.attribute().required(),
  form: x.attribute().required(),
}));

const Root = x.type<Forms>({ name: "forms.Forms" }, () => ({ forms: x.list("form", Form) }));

/** `forms.xml`, which ties tasks to their forms. */
export const forms: Mapper<Forms> = /* @__PURE__ */ createMapper(() => x.mapper("forms", Root).mapping, "forms");
