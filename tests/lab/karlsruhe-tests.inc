# Karlsruhe fine sand, measured by Wichtmann and Triantafyllidis (2016): 25 drained triaxial
# tests, and the first loading of 12 oedometers.
test each "lab/karlsruhe/TMD*.dat"
initial
  p = first column "p"
  q = first column "q"
  e = first column 5 in 1
stage triaxial drained
  eps_a = column "eps1" in %
  ignore reversals below 0.1 %
  compare q = column "q"
  compare eps_v = column "epsv" in %

test each "lab/karlsruhe/OE*.dat" from column "sigma1" >= 20 until peak of column "sigma1"
initial
  sig_a = first column "sigma1"
  K0 = 0.454
  e = first column "Void ratio"
stage oedometer
  sig_a = column "sigma1"
  compare eps_a = column "eps1"
