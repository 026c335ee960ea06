/* What opening hours mean, which slips are understood, and which texts are refused. */
#include <stdio.h>
#include <string.h>

#include "hours/civil.h"
#include "hours/hours.h"
#include "support/test.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const char *text, *expected;
} Example;

static const OpeningHours *read_text(Host *host, const char *text)
{
    return hours_read(text, strlen(text), host_alloc(host, 1, hours_memory_size(strlen(text))));
}

/* Thursday 6 May 2027 and Sunday 16 May are holidays. */
static int spans_on(const OpeningHours *hours, int day, TimeSpan *spans)
{
    int32_t days[] = {civil_day(2027, 5, 16), civil_day(2027, 5, 6)};
    return hours_on_day(hours, hours_holidays(days, COUNT(days)), day, spans);
}

/* The week from Monday 3 May 2027, in hours, with a bar after each day. */
static void describe_week(const OpeningHours *hours, char *out)
{
    for (int day = civil_day(2027, 5, 3); day <= civil_day(2027, 5, 9); day++) {
        TimeSpan spans[HOURS_MAX_SPANS_PER_DAY];
        int count = spans_on(hours, day, spans);
        for (int i = 0; i < count; i++)
            out +=
                sprintf(out, "%s%g-%g", i ? "," : "", spans[i].open / 60.0, spans[i].close / 60.0);
        out += sprintf(out, "|");
    }
}

/* The runs of days in 2027 and 2028 on which the place opens, as month/day. */
static void describe_years(const OpeningHours *hours, char *out)
{
    TimeSpan spans[HOURS_MAX_SPANS_PER_DAY];
    int end = civil_day(2029, 1, 1);
    for (int day = civil_day(2027, 1, 1); day < end; day++) {
        if (day == civil_day(2028, 1, 1))
            out += sprintf(out, "| ");
        if (spans_on(hours, day, spans) == 0)
            continue;
        CivilDate first = civil_date(day);
        out += sprintf(out, "%d/%d", first.month, first.day_of_month);
        int first_day = day;
        while (civil_date(day + 1).year == first.year && spans_on(hours, day + 1, spans) > 0)
            day++;
        CivilDate last = civil_date(day);
        out += day > first_day ? sprintf(out, "-%d/%d ", last.month, last.day_of_month)
                               : sprintf(out, " ");
    }
    out[-1] = 0;
}

static void check_examples(Host *host, const Example *examples, size_t count,
                           void (*describe)(const OpeningHours *, char *))
{
    for (const Example *example = examples; example < examples + count; example++) {
        char found[10000] = "refused";
        const OpeningHours *hours = read_text(host, example->text);
        if (hours)
            describe(hours, found);
        CHECK(strcmp(found, example->expected) == 0, "%s: %s", example->text, found);
    }
}

static void test_rules(Host *host)
{
    static const Example examples[] = {
        {"24/7", "0-24|0-24|0-24|0-24|0-24|0-24|0-24|"},
        {"off", "|||||||"},
        {"Mo-Su closed \"for repairs\"", "|||||||"},
        {"Sa-Su", "|||||0-24|0-24|"},
        {"Mo-Fr 09:00-12:30,14:00-18:00; Sa 09:00-13:00; PH off",
         "9-12.5,14-18|9-12.5,14-18|9-12.5,14-18||9-12.5,14-18|9-13||"},
        {"Sa-Tu 08:00-09:00", "8-9|8-9||||8-9|8-9|"},
        {"Mo 08:00-12:00,12:00-14:00,13:00-15:00", "8-15|||||||"},
        {"Mo-We 08:00-12:00; Tu 14:00-16:00", "8-12|14-16|8-12|||||"},
        {"Mo-We 08:00-12:00, Tu 14:00-16:00", "8-12|8-12,14-16|8-12|||||"},
        {"Mo-We 08:00-16:00; Tu 12:00-13:00 off", "8-16|8-12,13-16|8-16|||||"},
        {"Mo-We 08:00-16:00, Tu off", "8-16||8-16|||||"},
        {"Mo-Tu 08:00-16:00 || Tu-We 15:00-17:00", "8-16|8-17|15-17|||||"},
        {"Mo 08:00-16:00 || closed \"ring the bell\", Mo off", "8-16|||||||"},
        {"Mo 08:00-16:00 open \"lunch; dinner\"", "8-16|||||||"},
        {"Su,PH 10:00-12:00", "|||10-12|||10-12|"},
        {"PH Mo-Fr 10:00-12:00; PH Sa 01:00-02:00", "|||10-12||||"},
        {"PH -1 day 10:00-12:00; PH +2 days 13:00-14:00", "||10-12|||13-14||"},
        {"Mo 00:00-00:00; We 10:00-10:00", "0-24||10-24|0-10||||"},
        {"Su 22:00-02:00; Fr 22:00-27:00", "0-2||||22-24|0-3|22-24|"},
        /* A later rule for the next day replaces all of that day. An earlier one does not. */
        {"Fr 20:00-02:00; Sa 10:00-12:00", "||||20-24|10-12||"},
        {"Fr 20:00-02:00; Sa off", "||||20-24|||"},
        {"Fr 20:00-02:00, Sa 10:00-12:00", "||||20-24|0-2,10-12||"},
        {"Sa 10:00-12:00; Fr 20:00-02:00", "||||20-24|0-2,10-12||"},
        {"24/7; Fr 23:00-01:00 off", "0-24|0-24|0-24|0-24|0-23|1-24|0-24|"},
    };
    check_examples(host, examples, COUNT(examples), describe_week);
}

static void test_dates(Host *host)
{
    static const Example examples[] = {
        {"Nov-Feb", "1/1-2/28 11/1-12/31 | 1/1-2/29 11/1-12/31"},
        {"Oct-Sep", "1/1-12/31 | 1/1-12/31"},
        {"Dec 24-26,31,Jan 1", "1/1 12/24-12/26 12/31 | 1/1 12/24-12/26 12/31"},
        {"Dec 20-Jan 06", "1/1-1/6 12/20-12/31 | 1/1-1/6 12/20-12/31"},
        {"Apr 15-Oct", "4/15-10/31 | 4/15-10/31"},
        {"1st Apr - 25th Oct", "4/1-10/25 | 4/1-10/25"},
        {"Apr-Oct 9-18", "4/1-10/31 | 4/1-10/31"},
        {"Feb 29", "| 2/29"},
        {"Feb 27-Feb 29,Apr 30-Apr 31", "2/27-2/28 4/30 | 2/27-2/29 4/30"},
        {"2027 Dec 30-2028 Jan 02", "12/30-12/31 | 1/1-1/2"},
        {"2027 Dec 30-Jan 02", "12/30-12/31 | 1/1-1/2"},
        {"2028 Jan,Mar", "| 1/1-1/31 3/1-3/31"},
        {"2028 Mar 05+", "| 3/5-12/31"},
        {"2020-2030/4 Jul 4", "| 7/4"},
        {"2026,2028+ Jul 4", "| 7/4"},
        {"easter -2 days-easter +1 day", "3/26-3/29 | 4/14-4/17"},
        {"Nov 01-easter", "1/1-3/28 11/1-12/31 | 1/1-4/16 11/1-12/31"},
        {"Apr 01-easter", "| 4/1-4/16"},
        {"Dec 31 +2 days,Jan 01 -3 days", "1/2 12/29 | 1/2 12/29"},
        {"Mar Su[-1]-Oct Su[-1] -1 day", "3/28-10/30 | 3/26-10/28"},
        {"Oct Su[-1] +1 day", "11/1 | 10/30"},
        {"May Mo[1,3-4],Sa[-1] 10:00-12:00", "5/3 5/17 5/24 5/29 | 5/1 5/15 5/22 5/27"},
        {"Feb Tu[5] 10:00-12:00", "| 2/29"},
        {"Fr[-1] +3 days Mar 10:00-12:00", "3/1 3/29 |"},
        {"week 53,02 Fr 10:00-12:00", "1/1 1/15 | 1/14"},
        {"week 10-16/3 Mo 10:00-12:00", "3/8 3/29 4/19 | 3/6 3/27 4/17"},
        {"week 52-01 We 10:00-12:00", "1/6 12/29 | 1/5 12/27"},
    };
    check_examples(host, examples, COUNT(examples), describe_years);
}

static void check_same_week(Host *host, const char *const *texts, size_t count, const char *week)
{
    for (size_t i = 0; i < count; i++)
        check_examples(host, &(Example){texts[i], week}, 1, describe_week);
}

static void test_slips(Host *host)
{
    static const char *const texts[] = {
        " ;mo-FR9:30 - 17:00;;\nsa 10:00-14:00;",
        "Mon.–Fri.: 9.30 – 17.00, Sat.: 10.00 – 14.00",
        "Monday to Friday 9:30am to 5pm; Saturday 10 a.m. - 2 p.m.; closed on Sundays",
        "M-F 9:30-5pm; Sat 10-14",
        "weekdays 0930-1700; weekends 10h-14h; Su off",
        "Mo-Fr 09:30-17:00 Sa 10:00-14:00 Su off",
        "Mo-Fr, 09:30:00-17:00:00 | Sa - 10: 00-14: 00",
        "09:30-17:00 Mo-Fr, 10:00-14:00 Sa",
        "Mo/Tu & We-Th-Fr 09:30-12:00 12:00-13:00/13:00-17:00; Sa open 10-noon, noon-14",
        "Mo-Fr Apr-Oct 09:30-17:00; May: Sa 10:00-14:00",
        "Montag bis Freitag von 9.30 bis 17 Uhr; Sa 10-14 Uhr; So Ruhetag",
        "Mo-Do,Fr 09:30-17:00; Sa 10:00-14:00; So geschlossen",
        "Mo-Do,Fr 09:30-17:00; Sa 10:00-14:00",
        "ma t/m vr 9u30-17u; za 10:00-14:00",
        "du lundi au vendredi de 9h30 à 17h; samedi 10h-14h; Di fermé",
        "L-V 9:30 a 17:00; Sáb 10:00-14:00; Do cerrado",
        "2ª a 6ª das 09:30 às 17:00; Sábado 10:00-14:00",
        "Segunda-feira a sexta-feira 09h30-17h00; Sab 10-14",
        "Lun, Mar, Mer-Ven dalle 9:30 alle 17:00; Sab 10:00-14:00",
        "Må-To,Fr 09:30-17:00; Lö 10-14",
        "ma-pe klo 9.30-17; la 10-14; su suljettu",
        "Pn-Pt 9:30-17:00; Sob 10:00-14:00",
        "Po-Pá 9:30-17:00; So 10:00-14:00",
        "Пн-Пт с 9:30 до 17:00; Сб 10:00-14:00; Вс выходной",
        "月～金　９：３０～１７：００、土曜日 10時〜14時",
        "周一至周五 09:30-17:00；周六 10:00-14:00",
    };
    check_same_week(host, texts, COUNT(texts), "9.5-17|9.5-17|9.5-17|9.5-17|9.5-17|10-14||");

    static const char *const always[] = {"24h",  "open 24 hours", "Mo-Su 24/7",
                                         "0-24", "daily 0h-24h",  "12am-12am"};
    check_same_week(host, always, COUNT(always), "0-24|0-24|0-24|0-24|0-24|0-24|0-24|");

    static const char *const late[] = {"Mo 10-02", "Mo 10am-2am", "Mo 10:00-13:00,13:00-2:00"};
    check_same_week(host, late, COUNT(late), "10-24|0-2||||||");
}

static void test_refusals(Host *host)
{
    static const char *const texts[] = {
        /* The syntax is right, but the hours are not stated. */
        "sunrise-sunset", "Mo 10:00-(sunset-01:00)", "Mo 10:00+", "Mo 10:00-18:00+", "Mo 10:00",
        "10:00-16:00/01:30", "\"by appointment\"", "Mo 10:00-18:00 \"ring first\"", "Mo unknown",
        "Mo 10:00-18:00 || \"by appointment\"", "Sa open \"by appointment\"", "24/7; SH off",
        "\"summer\": Mo 10:00-18:00", "Su off", "PH off", "2027",
        /* It has two meanings. */
        "Mo-Fr 9-5", "Mo 9:00-12:00,1:00-5:00", "Mo 7-9pm", "Mo 9am-5", "Sa 12am-11pm",
        "Mo-Fr 09:00-12:00; 14:00-18:00", "Mo off; 10:00-18:00", "Mo-Fr 10:00-18:00; Sa",
        "Mo-Fr 10:00-18:00 We 10:00-12:00", "Apr-Oct Mo-Fr 9-18 Sa 9-12", "10:00-18:00 Su off",
        "Mo-Fr 9-17 closed Su", "24/7; Mo 08:00-18:00,12:00-13:00 off", "Mo Fr 10:00-18:00",
        "Mo/Fr 10:00-18:00", "Su-Su 10:00-18:00", "24/7; Su PH off", "24/7; Dec 25,PH off",
        "Do 10:00-18:00", "M-S 10:00-18:00", "M-F 9-17; S 10-14", "Mo-Fr 9-17; Sa-Do 10-14",
        "Mo-Sa 9-17; Di off", "Mo-Su 9-17; PH open", "Di 10:00-18:00", "Ma 10:00-18:00",
        "werktags 10:00-18:00", "2027 Nov-Mar 10:00-18:00", "2027 Dec 24,Dec 31 10:00-12:00",
        "01.04-15.10", "1.10.-20.10. 10:00-18:00", "Fr 24:00-02:00", "Dec 25 -Su 10:00-12:00",
        /* It is broken. */
        "", " ; ", "Mo 10:00-", "Mo 10:60-12:00", "Mo 10:00-49:00", "Mo 10:0-12:00", "Mo 100000-12",
        "Mo[6] 10:00-12:00", "Mo[1 10:00-12:00", "Dec 32", "Dec 26-24", "week 54", "week 1-9/0",
        "2028-2027 Mo 10:00-12:00", "2028 Jan 1-2027 Jan 1", "easter +999 days",
        "Mo 10:00-12:00 open \"", "Mo 10:00-12:00 lunch", "Mo 10:00-12:00\xC3", "Mo \x80"};
    check_same_week(host, texts, COUNT(texts), "refused");
}

int main(void)
{
    RUN(test_rules);
    RUN(test_dates);
    RUN(test_slips);
    RUN(test_refusals);
    return test_finish();
}
