import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { guessCodePage } from '../../../../app/platform/text/code-page';

const TEXTS = {
  'windows-1252': [
    ...['é', 'café', 'à', 'Größe', 'ÄÖÜ', 'äöüß', 'äöü ÄÖÜ ß', 'éèà', 'áéíóú', 'æøå', 'ÆØÅ'],
    ...['ÉTÉ', 'créé', 'ação', '¿Qué?', 'Þórður', 'Ångström', 'Zoë Müller, São Paulo, Málaga'],
    ...['5 €', '£5', '20 °C', '12 µs', '±½', '“ok” – it’s…', '© ®', 'naïve façade', 'ÿ', '«Ça»'],
  ],
  'windows-1251': ['Привет', 'ошибка', 'Иван', 'Москва', 'нет', 'ОШИБКА', 'Помилка з’єднання'],
  'koi8-r': ['Привет, мир', 'Файл не найден'],
  cp866: ['Привет', 'Отказано в доступе'],
  gbk: ['你好', '中文', '错误', '连接失败', '张三', '北京'],
  big5: ['錯誤', '連線失敗', '你好世界'],
  shift_jis: ['エラー', 'テスト', '日本語', 'こんにちは', '東京', '接続に失敗しました'],
  'euc-jp': ['こんにちは', '接続に失敗しました'],
  'euc-kr': ['오류', '안녕하세요', '한국어', '서울', '연결 실패'],
  'windows-1250': ['Zażółć gęślą jaźń', 'Příliš žluťoučký kůň', 'Błąd połączenia'],
  'windows-1253': ['Η σύνδεση απέτυχε'],
  'windows-1254': ['Bağlantı başarısız, işlem yapılamadı'],
  'windows-1255': ['החיבור לשרת נכשל, אנא נסו שוב מאוחר יותר'],
  'windows-1256': ['فشل الاتصال بالخادم'],
};

const CASES = Object.entries(TEXTS).flatMap(([page, texts]) => texts.map((text) => [text, page]));

test.each(CASES)('%s is read from %s', async (text, page) => {
  const line = `2024-03-15 10:07:09 INFO ${text}\n`;
  for (const whole of [text, line, line.repeat(200)]) {
    const bytes = iconv.encode(whole, page);
    expect(iconv.decode(bytes, await guessCodePage(bytes))).toBe(whole);
  }
});

test.each(['iso-8859-7', 'windows-1253'])('%s is known by one late letter', async (page) => {
  const endings = [...'αεηιουως'].flatMap((one) => [...'νρσλμτκπ'].map((other) => other + one));
  const words = ['σύνδε', 'απέτυ', 'αρχεί'].flatMap((stem) => endings.map((end) => stem + end));
  expect(await guessCodePage(iconv.encode(`${words.join(' ')} Άνοιγμα`, page))).toBe(page);
});
