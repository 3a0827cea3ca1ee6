# In bbchallenge notation: the two-state busy beaver, which halts after six steps.
1RB1LB_1LA1RZ
