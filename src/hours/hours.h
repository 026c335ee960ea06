/*
 * OpenStreetMap's opening_hours: from a text to the minutes of each day in which a place is open.
 * Times are those of the clock on the wall, and days are counted as in civil.h.
 */
#ifndef ORIENTEERING_HOURS_HOURS_H
#define ORIENTEERING_HOURS_HOURS_H

#include <stddef.h>
#include <stdint.h>

#define HOURS_MAX_CHARACTERS 10000
#define MINUTES_PER_DAY 1440
#define HOURS_MAX_SPANS_PER_DAY (MINUTES_PER_DAY / 2)

typedef struct OpeningHours OpeningHours;

/* In minutes since midnight. */
typedef struct {
    int open, close;
} TimeSpan;

typedef struct {
    const int32_t *days; /* in rising order */
    int count;
} Holidays;

/* Sorts the days in place. */
Holidays hours_holidays(int32_t *days, int count);

/* How many bytes hours_read needs for a text of `length` bytes. */
size_t hours_memory_size(size_t length);

/*
 * Reads a text in UTF-8. Returns NULL if it cannot be read, or if its meaning is not definite.
 * The result lies in `memory`, which is aligned as by malloc.
 */
const OpeningHours *hours_read(const char *text, size_t length, void *memory);

/* Writes the day's spans, which rise, do not touch and end by midnight. Returns their number. */
int hours_on_day(const OpeningHours *hours, Holidays holidays, int day,
                 TimeSpan spans[HOURS_MAX_SPANS_PER_DAY]);

#endif
