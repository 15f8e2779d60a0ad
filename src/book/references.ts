import { customAlphabet } from 'nanoid';

export const randomReference = customAlphabet('0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ', 20);
