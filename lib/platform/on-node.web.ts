export const onNode: boolean = false;
