# Modules are found by their file names, and a file with no `timescale gets ours.
+libext+.sv+.v
+timescale+1ns/1ps
