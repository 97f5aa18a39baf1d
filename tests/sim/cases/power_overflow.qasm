// OpenQASM 3 specification: classical.rst:110 (integer power)
OPENQASM 3.0;
output uint[4] r; r = 7**64 % 15;
