DIGITS   [0-9]+
NUMBER   {DIGITS}?"."{DIGITS}
KEY      (?<key>[a-z]+)
VOWEL    [aeiou]
