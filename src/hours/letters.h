/* Brings the many ways to type a character to one, so that a word is listed only once. */
#ifndef ORIENTEERING_HOURS_LETTERS_H
#define ORIENTEERING_HOURS_LETTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A code point of Unicode, as in a literal U"...". */
typedef uint_least32_t Character;

/*
 * Writes the text in lower case, without Latin accents, and with ASCII's digits, dashes, quotes and
 * spaces. `folded` has room for length + 1, and ends with a 0. Returns false unless it is UTF-8.
 */
bool letters_fold(const char *text, size_t length, Character *folded);

/* Is it a letter of a script that puts spaces between words? */
bool letters_is_alphabetic(Character folded);

static inline bool letters_is_digit(Character folded)
{
    return folded >= '0' && folded <= '9';
}

#endif
