#include "hours/civil.h"

#define DAYS_IN_400_YEARS 146097

/* From 0000-03-01 to 2000-01-01. */
#define EPOCH 730425

static int floor_divide(int number, int divisor)
{
    return number / divisor - (number % divisor < 0);
}

static int modulo(int number, int divisor)
{
    return number - floor_divide(number, divisor) * divisor;
}

int civil_day(int year, int month, int day_of_month)
{
    /* If years begin in March, the leap day comes last, and every five months have 153 days. */
    int months = MONTH_COUNT * year + month - 3;
    int years = floor_divide(months, MONTH_COUNT);
    int leap_days = floor_divide(years, 4) - floor_divide(years, 100) + floor_divide(years, 400);
    int day_of_year = (153 * modulo(months, MONTH_COUNT) + 2) / 5 + day_of_month - 1;
    return 365 * years + leap_days + day_of_year - EPOCH;
}

CivilDate civil_date(int day)
{
    /* The estimate is at most two years too late, and never too early. */
    int year = 2001 + (int)(400LL * day / DAYS_IN_400_YEARS);
    while (civil_day(year, 1, 1) > day)
        year--;
    int month = 1 + (day - civil_day(year, 1, 1)) / 31;
    month += civil_day(year, month + 1, 1) <= day;
    return (CivilDate){year, month, day - civil_day(year, month, 0)};
}

int civil_weekday(int day)
{
    /* Day 0 is a Saturday. */
    return modulo(day + 5, DAYS_PER_WEEK);
}

int civil_week(int day)
{
    /* A week belongs to the year of its Thursday. */
    int thursday = day - civil_weekday(day) + 3;
    return 1 + (thursday - civil_day(civil_date(thursday).year, 1, 1)) / DAYS_PER_WEEK;
}

int civil_easter(int year)
{
    /* Gauss's rule: the first Sunday after the church's full moon, which follows 21 March. */
    int century = floor_divide(year, 100), lunar_year = modulo(year, 19);
    int correction = 15 + century - floor_divide(century, 4) - floor_divide(8 * century + 13, 25);
    int days_to_moon = modulo(19 * lunar_year + correction, 30);
    days_to_moon -= days_to_moon == 29 || (days_to_moon == 28 && lunar_year > 10);
    int full_moon = civil_day(year, 3, 21) + days_to_moon;
    return full_moon + DAYS_PER_WEEK - civil_weekday(full_moon + 1);
}
