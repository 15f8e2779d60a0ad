/** Characters that Unicode does not take apart into a letter and an accent. */
const standIns: Readonly<Record<string, string>> = {
  Æ: 'AE',
  Œ: 'OE',
  Ø: 'O',
  Ł: 'L',
  Đ: 'D',
  Ð: 'D',
  Þ: 'TH',
  '‘': "'",
  '’': "'",
  '`': "'",
  '“': '"',
  '”': '"',
  '–': '-',
  '—': '-',
  '⁄': '/',
};

/** Upper-cases a text and folds it to X12's characters. One that has no stand-in becomes a space. */
export function foldToX12(text: string): { text: string; lostCharacters: boolean } {
  const folded = text
    .replaceAll('´', "'")
    .normalize('NFKD')
    .replace(/[\p{M}\p{Cf}]/gu, '')
    .toUpperCase()
    .replace(/\s/g, ' ')
    .replace(/[^ -_a-~]/gu, (character) => standIns[character] ?? character);
  const plain = folded.replace(/[^ -~]/gu, ' ');
  return { text: plain, lostCharacters: plain !== folded };
}
