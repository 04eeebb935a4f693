/** The encodings on offer, by VS Code's ids and with its names. */
export const encodings: Record<string, { name: string; script: string }> = {
  utf8: { name: 'UTF-8', script: 'Unicode' },
  utf16le: { name: 'UTF-16 LE', script: 'Unicode' },
  utf16be: { name: 'UTF-16 BE', script: 'Unicode' },
  windows1252: { name: 'Windows 1252', script: 'Western' },
  iso88591: { name: 'ISO 8859-1', script: 'Western' },
  iso885915: { name: 'ISO 8859-15', script: 'Western' },
  macroman: { name: 'Mac Roman', script: 'Western' },
  cp437: { name: 'CP 437', script: 'DOS' },
  cp850: { name: 'CP 850', script: 'Western European DOS' },
  windows1250: { name: 'Windows 1250', script: 'Central European' },
  iso88592: { name: 'ISO 8859-2', script: 'Central European' },
  windows1251: { name: 'Windows 1251', script: 'Cyrillic' },
  cp866: { name: 'CP 866', script: 'Cyrillic' },
  koi8r: { name: 'KOI8-R', script: 'Cyrillic' },
  koi8u: { name: 'KOI8-U', script: 'Cyrillic' },
  windows1253: { name: 'Windows 1253', script: 'Greek' },
  windows1254: { name: 'Windows 1254', script: 'Turkish' },
  windows1255: { name: 'Windows 1255', script: 'Hebrew' },
  windows1256: { name: 'Windows 1256', script: 'Arabic' },
  windows1257: { name: 'Windows 1257', script: 'Baltic' },
  windows1258: { name: 'Windows 1258', script: 'Vietnamese' },
  windows874: { name: 'Windows 874', script: 'Thai' },
  gbk: { name: 'GBK', script: 'Simplified Chinese' },
  gb18030: { name: 'GB18030', script: 'Simplified Chinese' },
  cp950: { name: 'Big5', script: 'Traditional Chinese' },
  shiftjis: { name: 'Shift JIS', script: 'Japanese' },
  eucjp: { name: 'EUC-JP', script: 'Japanese' },
  euckr: { name: 'EUC-KR', script: 'Korean, with CP 949' },
};

export function encodingName(id: string): string {
  return id in encodings ? encodings[id].name : id;
}
