// Gives types to one vendor's extensions of BPMN, with no change to the shipped mapping.
import { x } from "propbind";
import { bpmn } from "propbind/process";
import { ExtensionElements, UserTask } from "propbind/process/bpmn";

const Parameter = x.object({ name: x.attribute().required(), value: x.text() });
const assignment = x.extension(UserTask, {
  assignee: x.attribute("camunda:assignee"),
  asyncBefore: x.attribute("camunda:asyncBefore", x.boolean).default(false),
});
const inputs = x.extension(ExtensionElements, {
  inputs: x.list("camunda:inputParameter", Parameter, { wrapper: "camunda:inputOutput" }),
});
const camunda = bpmn.extend({
  namespaces: { camunda: "http://camunda.org/schema/1.0/bpmn" },
  extensions: [assignment, inputs],
});

const document = camunda.open(`<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
    xmlns:c="http://camunda.org/schema/1.0/bpmn" targetNamespace="urn:shop">
  <process id="order">
    <userTask id="review" c:assignee="sales">
      <extensionElements>
        <c:inputOutput>
          <c:inputParameter name="limit">100</c:inputParameter>
        </c:inputOutput>
      </extensionElements>
    </userTask>
  </process>
</definitions>`);

// `of` gives the same object, with the added properties in its type.
const task = assignment.of(document.root.rootElements[0].flowElements[0]);
task.asyncBefore = true;
inputs.of(task.extensionElements).inputs.push({ name: "reviewer", value: task.assignee });
console.log(document.toString());
