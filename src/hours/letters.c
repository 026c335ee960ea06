#include "hours/letters.h"

#define FIRST_ACCENTED 0xC0

/* The base letter of each character from U+00C0 to U+017F. */
static const char BASE_LETTERS[] = "aaaaaaaceeeeiiiidnooooo?ouuuuy?saaaaaaaceeeeiiii"
                                   "dnooooo?ouuuuy?yaaaaaaccccccccddddeeeeeeeeeegggg"
                                   "gggghhhhiiiiiiiiii?\?jjkk?llllllllllnnnnnn?\??oooo"
                                   "oooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzz?";

static const struct {
    Character first, last, folded;
} PUNCTUATION[] = {
    {'\t', '\r', ' '},     {'~', '~', '-'},        {0x00A0, 0x00A0, ' '}, {0x2000, 0x200F, ' '},
    {0x2010, 0x2015, '-'}, {0x2018, 0x2019, '\''}, {0x201C, 0x201E, '"'}, {0x2028, 0x2029, ' '},
    {0x202F, 0x202F, ' '}, {0x2212, 0x2212, '-'},  {0x3000, 0x3000, ' '}, {0x3001, 0x3001, ','},
    {0x301C, 0x301C, '-'}, {0x30FB, 0x30FB, ','},  {0x30FC, 0x30FC, '-'}, {0xFEFF, 0xFEFF, ' '},
};

static bool is_between(Character character, Character first, Character last)
{
    return character >= first && character <= last;
}

static Character fold(Character character)
{
    /* East Asian keyboards type wide forms of ASCII. */
    if (is_between(character, 0xFF01, 0xFF5E))
        character -= 0xFF01 - '!';
    if (is_between(character, 'A', 'Z') || is_between(character, U'А', U'Я'))
        return character + ('a' - 'A');
    if (is_between(character, FIRST_ACCENTED, FIRST_ACCENTED + sizeof BASE_LETTERS - 2))
        return BASE_LETTERS[character - FIRST_ACCENTED];
    for (size_t i = 0; i < sizeof PUNCTUATION / sizeof *PUNCTUATION; i++)
        if (is_between(character, PUNCTUATION[i].first, PUNCTUATION[i].last))
            return PUNCTUATION[i].folded;
    return character;
}

/* Returns the number of bytes that it has read, or 0 if they are no character. */
static size_t decode(const unsigned char *bytes, size_t length, Character *character)
{
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC2 || size > length)
        return 0;
    *character &= 0x7FU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *character = *character << 6 | (bytes[i] & 0x3F);
    }
    return size;
}

bool letters_fold(const char *text, size_t length, Character *folded)
{
    for (size_t at = 0; at < length;) {
        Character character = 0;
        size_t size = decode((const unsigned char *)text + at, length - at, &character);
        if (size == 0 || character == 0)
            return false;
        bool is_combining_accent = is_between(character, 0x0300, 0x036F);
        if (!is_combining_accent)
            *folded++ = fold(character);
        at += size;
    }
    *folded = 0;
    return true;
}

bool letters_is_alphabetic(Character folded)
{
    return is_between(folded, 'a', 'z') || is_between(folded, FIRST_ACCENTED, 0x1FFF);
}
