// Reads the names of an ICU message's parameters from its type.
// Braces alternate between two levels: in text they open a parameter, and in a parameter they open a branch of text.

type Not<Value extends boolean> = Value extends true ? false : true;

type IsInParameterAfter<Text extends string, IsInParameter extends boolean> = Text extends `${string}}${infer Rest}`
  ? IsInParameterAfter<Rest, Not<IsInParameter>>
  : IsInParameter;

type FirstName<Text extends string> = Text extends `${infer Head}}${string}`
  ? Head extends `${infer Name},${string}`
    ? Name
    : Head
  : never;

export type ParameterNames<
  Text extends string,
  IsInParameter extends boolean = false,
> = Text extends `${infer Before}{${infer Rest}`
  ? IsInParameterAfter<Before, IsInParameter> extends true
    ? ParameterNames<Rest, false>
    : FirstName<Rest> | ParameterNames<Rest, true>
  : never;
