// Where two languages share an abbreviation, the earlier one wins.
const LANGUAGES = [
  'january february march april may june july august september october november december',
  'januar|jänner februar märz|mrz|maerz april mai juni juli august september oktober november dezember',
  'janvier février mars avril mai juin juillet août septembre octobre novembre décembre',
  'enero febrero marzo abril mayo junio julio agosto septiembre|setiembre octubre noviembre diciembre',
  'gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre',
  'janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro',
  'januari februari maart|mrt april mei juni juli augustus september oktober november december',
  'januari februari marts april maj juni juli augusti september oktober november desember',
  'stycznia|styczeń lutego|luty marca|marzec kwietnia|kwiecień maja czerwca|czerwiec lipca|lipiec sierpnia|sierpień września|wrzesień października listopada grudnia|grudzień',
  'ledna|leden února března|březen dubna|duben května|květen června|červen|čvn července|čvc srpna|srpen září října|říjen listopadu prosince|prosinec',
  'tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta lokakuuta marraskuuta joulukuuta',
  'január február március április május június július augusztus szeptember október november december',
  'ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie',
  'ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık',
  'января|январь февраля|февраль марта апреля|апрель мая|май июня|июнь июля|июль августа сентября|сентябрь октября|октябрь ноября|ноябрь декабря|декабрь',
  'січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня',
  'ιανουαρίου φεβρουαρίου μαρτίου απριλίου μαΐου ιουνίου ιουλίου αυγούστου σεπτεμβρίου οκτωβρίου νοεμβρίου δεκεμβρίου',
];

const SHORTEST = 3;

function fold(name: string): string {
  return name
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');
}

let months: Map<string, number> | undefined;

function listMonths(): Map<string, number> {
  const found = new Map<string, number>();
  for (const language of LANGUAGES) {
    for (const [index, spellings] of fold(language).split(' ').entries()) {
      for (const name of spellings.split('|')) {
        for (let length = SHORTEST; length <= name.length; length++) {
          if (!found.has(name.slice(0, length))) found.set(name.slice(0, length), index + 1);
        }
      }
    }
  }
  return found;
}

/** The month (1 to 12) of a name or abbreviation, whatever its case and accents; else 0. */
export function monthNumber(name: string): number {
  return (months ??= listMonths()).get(fold(name)) ?? 0;
}
