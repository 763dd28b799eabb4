// The build imports these files as text.

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.pareto" {
  const text: string;
  export default text;
}
