# Undrained cycles on Karlsruhe fine sand, measured by Wichtmann and Triantafyllidis (2016).

test TCUI4
data "lab/karlsruhe/TCUI4.dat"
initial
  p = first column "p"
  e = 0.961
stage triaxial undrained
  eps_a = column "eps1"
  ignore reversals below 0.005 %
  compare p = column "p"
  compare q = column "q"

test TCUE2
data "lab/karlsruhe/TCUE2.dat"
initial
  p = first column "p"
  e = 0.804
stage triaxial undrained
  eps_a = column "eps1"
  ignore reversals below 0.005 %
  compare p = column "p"
  compare q = column "q"
