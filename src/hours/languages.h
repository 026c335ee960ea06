/* The words that mappers put into opening hours, in place of the English ones of the syntax. */
#ifndef ORIENTEERING_HOURS_LANGUAGES_H
#define ORIENTEERING_HOURS_LANGUAGES_H

#include "hours/tokens.h"

typedef struct Language Language;

typedef struct {
    Token token;
    int length; /* in characters; 0 if there is no word */
} Word;

/* Language 0 is English, with the keywords of the syntax. After the last comes NULL. */
const Language *language_at(int index);

/* The language's longest word or phrase with which a folded text begins. */
Word language_match(const Language *language, const Character *text);

#endif
