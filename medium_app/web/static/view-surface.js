// A property's surface over pressure and temperature.
import { axisTitle, nameOf } from "./api.js";
import { listProperties } from "./forms.js";
import { Mesh } from "./mesh.js";
import { Scale } from "./scale.js";

export function surfaceView(section, form) {
  const mesh = new Mesh(section.querySelector(".chart"));
  listProperties(form.elements.property);

  return {
    request: ({ scale, ...params }) => ["surface", params],

    show({ property, p, T, values }, params, units) {
      const axis = (name, data, choice) => ({
        title: axisTitle(name, units),
        scale: Scale.around(data.flat(), choice, 0),
      });
      mesh.show(
        [axis("T", T, "linear"), axis("p", p, "log"), axis(property, values, params.scale)],
        values.map((row, i) => row.map((value, j) => [T[i][j], p[i], value])),
      );
      return `Surface of ${nameOf(property)}`;
    },
  };
}
