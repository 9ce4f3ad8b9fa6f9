export const contract = {};
export const valued = {};
export const valueless = {};
