/* The calendar agrees with the C library's, and knows Easter. */
#include <stdlib.h>
#include <time.h>

#include "hours/civil.h"
#include "support/test.h"

#define SECONDS_FROM_1970_TO_2000 946684800

static void test_days_agree_with_the_c_library(Host *host)
{
    (void)host;
    for (int day = -700000; day < 800000; day += abs(day) < 15000 ? 1 : 97) {
        time_t seconds = SECONDS_FROM_1970_TO_2000 + (time_t)day * 86400;
        struct tm expected;
        char week[3];
        gmtime_r(&seconds, &expected);
        strftime(week, sizeof week, "%V", &expected);
        CivilDate date = civil_date(day);
        if (!CHECK(date.year == expected.tm_year + 1900 && date.month == expected.tm_mon + 1 &&
                       date.day_of_month == expected.tm_mday &&
                       civil_day(date.year, date.month, date.day_of_month) == day &&
                       civil_weekday(day) == (expected.tm_wday + 6) % 7 &&
                       civil_week(day) == strtol(week, NULL, 10),
                   "day %d", day))
            return;
    }
}

/* These include the earliest date, the latest, and both exceptions to Gauss's rule. */
static void test_easter(Host *host)
{
    (void)host;
    const CivilDate sundays[] = {{1818, 3, 22}, {1954, 4, 18}, {1981, 4, 19}, {2000, 4, 23},
                                 {2024, 3, 31}, {2025, 4, 20}, {2026, 4, 5},  {2027, 3, 28},
                                 {2038, 4, 25}, {2049, 4, 18}, {2076, 4, 19}, {2285, 3, 22}};
    for (size_t i = 0; i < sizeof sundays / sizeof *sundays; i++) {
        CivilDate date = sundays[i];
        CHECK(civil_easter(date.year) == civil_day(date.year, date.month, date.day_of_month), "%d",
              date.year);
    }
}

int main(void)
{
    RUN(test_days_agree_with_the_c_library);
    RUN(test_easter);
    return test_finish();
}
