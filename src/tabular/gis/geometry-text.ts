export interface Dimensions {
  hasZ: boolean;
  hasM: boolean;
}

export function tagOf(type: string, { hasZ, hasM }: Dimensions): string {
  if (!hasZ && !hasM) return type;
  return `${type} ${hasZ ? 'Z' : ''}${hasM ? 'M' : ''}`;
}

/**
 * WKT, from what stands between its outer brackets.
 * Many programs write every shape as a multi shape, so one with a single member is unwrapped where the table wants that.
 */
export function geometryText(type: string, members: string[], dimensions: Dimensions, wantedType?: string): string {
  if (members.length === 1 && type === `MULTI${wantedType}` && members[0]?.startsWith('(')) {
    return tagOf(wantedType as string, dimensions) + members[0];
  }
  return `${tagOf(type, dimensions)}(${members.join(',')})`;
}
