/** What the stress methods and the measures of risk say. */

export const METHODS = {};
