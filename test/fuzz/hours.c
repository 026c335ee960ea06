/* The parser of opening hours stays inside its memory on any text, and its spans are in order. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "hours/hours.h"

#define LONGEST_PIECE 16

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Random bytes seldom spell a rule, so each input is also read as a list of these pieces. */
static const char PIECES[][LONGEST_PIECE] = {"Mo ",
                                             "Fr ",
                                             "Su ",
                                             "PH ",
                                             "Jan ",
                                             "Feb ",
                                             "Dec ",
                                             "easter ",
                                             "week ",
                                             " days ",
                                             "2027 ",
                                             "2999 ",
                                             "0 ",
                                             "1 ",
                                             "5 ",
                                             "29 ",
                                             "31 ",
                                             "53 ",
                                             "180 ",
                                             "0930 ",
                                             "00:00 ",
                                             "10.30 ",
                                             "24:00 ",
                                             "48:00 ",
                                             "10:00-18:00 ",
                                             "22:00-02:00 ",
                                             "-",
                                             ",",
                                             ";",
                                             "||",
                                             ":",
                                             "+",
                                             "/",
                                             "[",
                                             "]",
                                             "[-1]",
                                             "\"x\"",
                                             "off ",
                                             "open ",
                                             "24/7 ",
                                             "24h ",
                                             "am ",
                                             "pm ",
                                             "daily ",
                                             "Do ",
                                             "Пн ",
                                             "月",
                                             "Mo-Fr "};

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void check_day(const OpeningHours *hours, int32_t day)
{
    TimeSpan spans[HOURS_MAX_SPANS_PER_DAY];
    int count = hours_on_day(hours, hours_holidays(&day, 1), day, spans);
    for (int i = 0; i < count; i++) {
        require(spans[i].open > (i > 0 ? spans[i - 1].close : -1));
        require(spans[i].open < spans[i].close && spans[i].close <= MINUTES_PER_DAY);
    }
}

static void check_text(const char *text, size_t length)
{
    /* The first and last days of PostgreSQL's timestamps, a New Year's Day and a leap day. */
    static const int32_t days[] = {-2451546, 106751983, 9862, 10286};
    void *memory = malloc(hours_memory_size(length));
    const OpeningHours *hours = hours_read(text, length, memory);
    for (size_t i = 0; hours && i < sizeof days / sizeof *days; i++)
        check_day(hours, days[i]);
    free(memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    check_text((const char *)bytes, size);

    char *text = malloc(LONGEST_PIECE * size + 1), *end = text;
    *end = 0;
    for (size_t i = 0; i < size; i++)
        end = stpcpy(end, PIECES[bytes[i] % (sizeof PIECES / sizeof *PIECES)]);
    check_text(text, end - text);
    free(text);
    return 0;
}
