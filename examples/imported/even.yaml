# For turingmachine.io. Accepts words with an even number of 1s, and erases them.
input: '1001'
blank: ' '
start state: even
synonyms:
  finish: {L: accept}
table:
  even:
    0: R
    1: {write: ' ', R: odd}
    ' ': finish
  odd:
    0: R
    1: {write: ' ', R: even}
  accept:
