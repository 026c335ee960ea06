/*
 * The words of each language, as letters_fold writes them. Spaces separate the spellings of a word,
 * and "_" stands for a space inside one. Among weekdays and months, "|" leads to the next.
 *
 * A word whose meaning is not definite has no place here. "Werktags" may or may not include
 * Saturday, and the Italian "festivi" may or may not include Sunday.
 *
 * French and Spanish list "mo" and "fr" as their own, so that these are no proof of German. Those
 * mappers write "Mo-Fr" too, and then mean Sunday by "Di" or "Do".
 */
#include "hours/languages.h"

/* Monday is 0. */
#define WEEKDAY_SET(first, last)                                                                   \
    {                                                                                              \
        .kind = TOKEN_WEEKDAY_SET, .value = (2 << (last)) - (1 << (first))                         \
    }

struct Language {
    const Character *weekdays, *months, *daily, *holiday, *open, *closed;
    const Character *to, *also, *filler, *unit, *all_day;
};

static const Language LANGUAGES[] = {
    /* English */
    {.weekdays = U"mo mon monday mondays m|tu tue tues tuesday tuesdays|we wed weds wednesday "
                 U"wednesdays w|th thu thur thurs thursday thursdays|fr fri friday fridays f|"
                 U"sa sat saturday saturdays|su sun sunday sundays",
     .months = U"jan january|feb february|mar march|apr april|may|jun june|jul july|aug "
               U"august|sep sept september|oct october|nov november|dec december",
     .daily = U"daily everyday every_day all_days all_week 7_days 7_days_a_week 7/7",
     .holiday = U"ph holiday holidays public_holiday public_holidays bank_holiday "
                U"bank_holidays",
     .closed = U"off closed close closed_on",
     .open = U"open",
     .to = U"to till til until through thru",
     .also = U"and",
     .filler = U"from",
     .unit = U"h hr hrs hours o'clock",
     .all_day = U"24h 24_h 24hr 24hrs 24_hrs 24hours 24_hours 24/24 24h/24 24h/24h all_day"},
    /* German */
    {.weekdays = U"mo montag montags|di die dienstag dienstags|mi mit mittwoch mittwochs|do "
                 U"don donnerstag donnerstags|fr fre freitag freitags|sa sam samstag samstags "
                 U"sonnabend|so son sonntag sonntags",
     .months = U"januar janner|februar|marz maerz mrz|april|mai|juni|juli|august|september|"
               U"okt oktober|november|dez dezember",
     .daily = U"taglich taeglich tgl tagl jeden_tag",
     .holiday = U"feiertag feiertags feiertage feiertagen",
     .closed = U"geschlossen ruhetag",
     .open = U"geoffnet offen",
     .to = U"bis",
     .also = U"und u",
     .filler = U"von",
     .unit = U"uhr",
     .all_day = U"24_stunden 24_std rund_um_die_uhr"},
    /* Dutch */
    {.weekdays = U"ma maandag|di dinsdag|wo woe woensdag|do donderdag|vr vrij vrijdag|za zat "
                 U"zaterdag|zo zon zondag",
     .months = U"januari|februari|mrt maart|april|mei|juni|juli|augustus|september|okt "
               U"oktober|november|december",
     .daily = U"dagelijks elke_dag",
     .holiday = U"feestdagen",
     .closed = U"gesloten",
     .open = U"geopend",
     .to = U"tot t/m tot_en_met",
     .also = U"en",
     .filler = U"van",
     .unit = U"u uur"},
    /* French */
    {.weekdays = U"lu lun lundi mo|ma mar mardi|me mer mercredi|je jeu jeudi|ve ven vendredi "
                 U"fr|sa sam samedi|di dim dimanche",
     .months = U"janv janvier|fev fevr fevrier|mars|avr avril|mai|juin|juil juillet|aout|"
               U"septembre|octobre|novembre|decembre",
     .daily = U"tous_les_jours tlj 7j/7",
     .holiday = U"jours_feries feries",
     .closed = U"ferme fermee",
     .open = U"ouvert",
     .to = U"a au jusqu'a",
     .also = U"et",
     .filler = U"de du le",
     .unit = U"heures"},
    /* Spanish */
    {.weekdays = U"l lu lun lunes mo|ma mar martes|x mi mie miercoles|j ju jue jueves|v vi vie "
                 U"viernes fr|s sa sab sabado sabados|d do dom domingo domingos",
     .months = U"ene enero|febrero|marzo|abr abril|mayo|junio|julio|ago agosto|septiembre|"
               U"octubre|noviembre|dic diciembre",
     .daily = U"todos_los_dias diario",
     .holiday = U"festivos feriados",
     .closed = U"cerrado",
     .open = U"abierto",
     .to = U"a al hasta",
     .also = U"y",
     .filler = U"de desde",
     .unit = U"horas hs",
     .all_day = U"24_horas 24hs 24_hs"},
    /* Catalan */
    {.weekdays = U"dl dilluns|dt dimarts|dc dimecres|dj dijous|dv divendres|ds dissabte|dg "
                 U"diumenge",
     .holiday = U"festius",
     .closed = U"tancat",
     .to = U"a",
     .also = U"i",
     .filler = U"de"},
    /* Portuguese */
    {.weekdays = U"seg segunda segunda-feira segunda_feira 2ª|ter terca terca-feira "
                 U"terca_feira 3ª|qua quarta quarta-feira quarta_feira 4ª|qui quinta "
                 U"quinta-feira quinta_feira 5ª|sex sexta sexta-feira sexta_feira 6ª|sab "
                 U"sabado sabados|dom domingo domingos",
     .months = U"janeiro|fev fevereiro|marco|abr abril|mai maio|junho|julho|ago agosto|set "
               U"setembro|out outubro|novembro|dez dezembro",
     .daily = U"todos_os_dias diariamente",
     .holiday = U"feriado feriados",
     .closed = U"fechado encerrado",
     .open = U"aberto",
     .to = U"a as ate ate_as",
     .also = U"e",
     .filler = U"de das",
     .unit = U"horas hs",
     .all_day = U"24_horas"},
    /* Italian */
    {.weekdays = U"lu lun lunedi|ma mar martedi|me mer mercoledi|gi gio giovedi|ve ven venerdi|"
                 U"sa sab sabato|do dom domenica",
     .months = U"gen gennaio|febbraio|marzo|aprile|mag maggio|giu giugno|lug luglio|ago "
               U"agosto|set settembre|ott ottobre|novembre|dic dicembre",
     .daily = U"tutti_i_giorni",
     .closed = U"chiuso",
     .open = U"aperto",
     .to = U"a al alle",
     .also = U"e",
     .filler = U"da dal dalle ore"},
    /* Romanian */
    {.weekdays = U"l lu luni|ma marti|mi miercuri|j jo joi|v vi vineri|s sa sambata|d du "
                 U"duminica",
     .daily = U"zilnic",
     .closed = U"inchis"},
    /* Swedish */
    {.weekdays = U"ma man mandag|ti tis tisdag|on ons onsdag|to tor tors torsdag|fr fre fredag|"
                 U"lo lor lordag|so son sondag",
     .months = U"januari|februari|mars|april|maj|juni|juli|augusti|september|okt oktober|"
               U"november|december",
     .daily = U"alla_dagar dagligen",
     .closed = U"stangt",
     .open = U"oppet",
     .also = U"och",
     .filler = U"kl"},
    /* Danish and Norwegian */
    {.weekdays = U"ma man mandag|ti tir tirs tirsdag|on ons onsdag|to tor tors torsdag|fr fre "
                 U"fredag|lo lor lordag|so son sondag",
     .months = U"januar|februar|mars marts|april|mai maj|juni|juli|august|september|okt "
               U"oktober|november|des desember",
     .daily = U"alle_dage alle_dager",
     .closed = U"lukket stengt",
     .also = U"og",
     .filler = U"kl"},
    /* Finnish */
    {.weekdays = U"ma maanantai|ti tiistai|ke keskiviikko|to torstai|pe perjantai|la lauantai|"
                 U"su sunnuntai",
     .daily = U"joka_paiva paivittain",
     .closed = U"suljettu",
     .open = U"avoinna",
     .also = U"ja",
     .filler = U"klo"},
    /* Polish */
    {.weekdays = U"pn pon poniedzialek|wt wtorek|sr sroda|cz czw czwartek|pt pia piatek|sb so "
                 U"sob sobota|nd ndz nie niedz niedziela",
     .daily = U"codziennie",
     .holiday = U"swieta",
     .closed = U"nieczynne zamkniete",
     .to = U"do",
     .also = U"i",
     .filler = U"od",
     .all_day = U"calodobowo"},
    /* Czech and Slovak */
    {.weekdays = U"po pondeli pondelok|ut utery utorok|st streda|ct ctvrtek stvrtok|pa pi "
                 U"patek piatok|so sobota|ne nedele nedela",
     .daily = U"denne",
     .holiday = U"svatky sviatky",
     .closed = U"zavreno zatvorene",
     .unit = U"hod",
     .all_day = U"nonstop non-stop"},
    /* Croatian and Serbian */
    {.weekdays = U"pon ponedjeljak ponedeljak|uto utorak|sri sre srijeda sreda|cet cetvrtak|"
                 U"pet petak|sub subota|ned nedjelja nedelja",
     .closed = U"zatvoreno"},
    /* Hungarian */
    {.weekdays = U"h hetfo|k kedd|sze szerda|cs csutortok|p pentek|szo szombat|v vas vasarnap",
     .daily = U"minden_nap",
     .closed = U"zarva"},
    /* Turkish */
    {.weekdays = U"pzt pazartesi|sal sali|car carsamba|per persembe|cum cuma|cmt cumartesi|paz "
                 U"pazar",
     .daily = U"her_gun hergun",
     .closed = U"kapali",
     .all_day = U"7/24"},
    /* Indonesian */
    {.weekdays = U"senin|selasa|rabu|kamis|jumat|sabtu|minggu",
     .daily = U"setiap_hari",
     .closed = U"tutup",
     .all_day = U"24_jam"},
    /* Russian */
    {.weekdays = U"пн пон понедельник|вт вторник|ср среда|чт "
                 U"четверг|пт пятница|сб суб суббота|вс вск "
                 U"воскресенье",
     .months = U"янв январь|фев февраль|мар март|апр "
               U"апрель|май|июн июнь|июл июль|авг август|"
               U"сен сентябрь|окт октябрь|ноя ноябрь|дек "
               U"декабрь",
     .daily = U"ежедневно без_выходных",
     .closed = U"выходной закрыто",
     .to = U"до по",
     .also = U"и",
     .filler = U"с",
     .unit = U"ч",
     .all_day = U"круглосуточно"},
    /* Ukrainian */
    {.weekdays = U"пн|вт|ср|чт|пт|сб|нд",
     .daily = U"щодня щоденно",
     .closed = U"вихідний зачинено",
     .to = U"до",
     .filler = U"з",
     .all_day = U"цілодобово"},
    /* Japanese */
    {.weekdays = U"月 月曜 月曜日|火 火曜 火曜日|水 水曜 水曜日|木 木曜 木曜日|金 "
                 U"金曜 金曜日|土 土曜 土曜日|日 日曜 日曜日",
     .daily = U"毎日",
     .holiday = U"祝 祝日",
     .closed = U"定休 定休日 休み",
     .to = U"から",
     .unit = U"時",
     .all_day = U"24時間 24時間営業"},
    /* Chinese */
    {.weekdays = U"周一 週一 星期一|周二 週二 星期二|周三 週三 星期三|周四 週四 星期四|"
                 U"周五 週五 星期五|周六 週六 星期六|周日 週日 星期日 星期天",
     .daily = U"每天 每日",
     .closed = U"休息 公休",
     .to = U"至 到",
     .all_day = U"24小时 24小時"},
    /* Korean */
    {.weekdays = U"월 월요일|화 화요일|수 수요일|목 목요일|금 금요일|토 토요일|일 "
                 U"일요일",
     .daily = U"매일",
     .holiday = U"공휴일",
     .closed = U"휴무",
     .all_day = U"24시간"},
};

typedef struct {
    const Character *spellings;
    Token token; /* of the first word; the value rises with each "|" */
} WordList;

/* Words that a text in any language may have. */
static const WordList KEYWORDS[] = {
    {U"24/7 24x7 24h/7 24_/_7", {.kind = TOKEN_ALWAYS}},
    {U"easter", {.kind = TOKEN_EASTER}},
    {U"week weeks", {.kind = TOKEN_WEEK}},
    {U"day days", {.kind = TOKEN_DAYS}},
    {U"am a.m|pm p.m", {.kind = TOKEN_MERIDIEM}},
    {U"weekdays", WEEKDAY_SET(0, 4)},
    {U"weekend weekends", WEEKDAY_SET(5, 6)},
    {U"noon", {.kind = TOKEN_CLOCK, .value = 12 * 60, .digits = 2}},
    {U"midnight", {.kind = TOKEN_CLOCK, .value = 0, .digits = 2}},
    /* These ranges are common in German, and written in no other language. */
    {U"mo-do mo_-_do", WEEKDAY_SET(0, 3)},
    {U"di-fr di_-_fr", WEEKDAY_SET(1, 4)},
};

const Language *language_at(int index)
{
    return (size_t)index < sizeof LANGUAGES / sizeof *LANGUAGES ? &LANGUAGES[index] : NULL;
}

static bool ends_spelling(Character character)
{
    return character == ' ' || character == '|' || character == 0;
}

/* The length of the spelling if the text begins with it as a whole word, and otherwise 0. */
static int match_spelling(const Character *spelling, const Character *text)
{
    int length = 0;
    for (; !ends_spelling(spelling[length]); length++)
        if (text[length] != (spelling[length] == '_' ? ' ' : spelling[length]))
            return 0;
    bool word_goes_on = length > 0 && letters_is_alphabetic(text[length - 1]) &&
                        letters_is_alphabetic(text[length]);
    /* "24h30" is a time, although "Fr10:00" has a weekday. */
    bool number_goes_on = letters_is_digit(text[0]) && letters_is_digit(text[length]);
    return word_goes_on || number_goes_on ? 0 : length;
}

static void keep_longest(const WordList *lists, size_t count, const Character *text, Word *longest)
{
    for (size_t i = 0; i < count; i++) {
        Token token = lists[i].token;
        for (const Character *at = lists[i].spellings; at && *at; at += *at != 0) {
            int length = match_spelling(at, text);
            if (length > longest->length)
                *longest = (Word){token, length};
            while (!ends_spelling(*at))
                at++;
            token.value += *at == '|';
        }
    }
}

Word language_match(const Language *language, const Character *text)
{
    const WordList lists[] = {
        {language->weekdays, {.kind = TOKEN_WEEKDAY}}, {language->months, {.kind = TOKEN_MONTH}},
        {language->daily, WEEKDAY_SET(0, 6)},          {language->holiday, {.kind = TOKEN_HOLIDAY}},
        {language->open, {.kind = TOKEN_OPEN}},        {language->closed, {.kind = TOKEN_CLOSED}},
        {language->to, {.kind = TOKEN_DASH}},          {language->also, {.kind = TOKEN_COMMA}},
        {language->filler, {.kind = TOKEN_FILLER}},    {language->unit, {.kind = TOKEN_HOUR_UNIT}},
        {language->all_day, {.kind = TOKEN_24_HOURS}},
    };
    Word longest = {0};
    keep_longest(lists, sizeof lists / sizeof *lists, text, &longest);
    if (language == LANGUAGES)
        keep_longest(KEYWORDS, sizeof KEYWORDS / sizeof *KEYWORDS, text, &longest);
    return longest;
}
