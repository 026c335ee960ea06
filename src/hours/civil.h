/* The Gregorian calendar. A day is a count of days since 2000-01-01, as a date is in PostgreSQL. */
#ifndef ORIENTEERING_HOURS_CIVIL_H
#define ORIENTEERING_HOURS_CIVIL_H

#define DAYS_PER_WEEK 7
#define MONTH_COUNT 12

typedef struct {
    int year, month, day_of_month; /* January is 1 */
} CivilDate;

/* A month after December, or a day after the month's last, runs on into the next. */
int civil_day(int year, int month, int day_of_month);
CivilDate civil_date(int day);

/* Monday is 0. */
int civil_weekday(int day);

/* The week of ISO 8601, from 1 to 53. */
int civil_week(int day);

/* The day of Western Easter Sunday. */
int civil_easter(int year);

#endif
