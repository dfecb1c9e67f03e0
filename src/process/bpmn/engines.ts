// The extensions of the common BPMN engines, as far as an editor offers them.

export interface Engine {
  prefix: string;
  namespace: string;
  /** The attributes that it adds to BPMN's own elements. */
  attributes: string;
  /** The children of `<extensionElements>` under "", and those of its own elements by their names. */
  children: Readonly<Record<string, string>>;
  /** The attributes of its own elements, which have no prefix. */
  attributesOf: Readonly<Record<string, string>>;
}

const LISTENER = "event class expression delegateExpression";

/** Flowable grew out of Activiti, and has the same names. */
const ACTIVITI: Omit<Engine, "prefix" | "namespace"> = {
  attributes: "assignee async candidateGroups candidateUsers class delegateExpression dueDate expression formKey",
  children: {
    "": "executionListener taskListener field formProperty in out",
    executionListener: "field",
    taskListener: "field",
    field: "string expression",
    formProperty: "value",
  },
  attributesOf: {
    executionListener: LISTENER,
    taskListener: LISTENER,
    field: "name stringValue expression",
    formProperty: "id name type required",
    value: "id name",
    in: "source sourceExpression target",
    out: "source sourceExpression target",
  },
};

export const ENGINES: readonly Engine[] = [
  {
    prefix: "camunda",
    namespace: "http://camunda.org/schema/1.0/bpmn",
    attributes:
      "assignee asyncAfter asyncBefore candidateGroups candidateUsers class delegateExpression dueDate expression formKey resultVariable topic type",
    children: {
      "": "inputOutput properties executionListener taskListener field formData in out failedJobRetryTimeCycle",
      inputOutput: "inputParameter outputParameter",
      inputParameter: "list map script",
      outputParameter: "list map script",
      list: "value",
      map: "entry",
      properties: "property",
      executionListener: "field script",
      taskListener: "field script",
      field: "string expression",
      formData: "formField",
    },
    attributesOf: {
      inputParameter: "name",
      outputParameter: "name",
      entry: "key",
      script: "scriptFormat resource",
      property: "name value",
      executionListener: LISTENER,
      taskListener: LISTENER,
      field: "name stringValue expression",
      formField: "id label type defaultValue",
      in: "source sourceExpression target variables businessKey",
      out: "source sourceExpression target variables",
    },
  },
  {
    prefix: "zeebe",
    namespace: "http://camunda.org/schema/zeebe/1.0",
    attributes: "",
    children: {
      "": "taskDefinition ioMapping taskHeaders assignmentDefinition formDefinition calledElement calledDecision subscription properties",
      ioMapping: "input output",
      taskHeaders: "header",
      properties: "property",
    },
    attributesOf: {
      taskDefinition: "type retries",
      input: "source target",
      output: "source target",
      header: "key value",
      property: "name value",
      assignmentDefinition: "assignee candidateGroups candidateUsers",
      formDefinition: "formId formKey",
      calledElement: "processId",
      calledDecision: "decisionId resultVariable",
      subscription: "correlationKey",
    },
  },
  { prefix: "flowable", namespace: "http://flowable.org/bpmn", ...ACTIVITI },
  { prefix: "activiti", namespace: "http://activiti.org/bpmn", ...ACTIVITI },
];
