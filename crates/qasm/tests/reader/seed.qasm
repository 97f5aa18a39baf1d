OPENQASM 3.0;
include "stdgates.inc";
const int n = 3;
qubit[n] q;
qreg r[2];
creg d[2];
bit[n] c = "010";
bit b;
angle[4] phi = pi / 2;
uint[8] u = 0xf_f;
float[64] f = 1.e-07;
complex[float] z = 1 + 2im;
duration wait = 10ns;
stretch slack;
array[int[8], 2, 2] table = {{1, 2}, {3, -4}};
let ends = q[{0, 2}] ++ r[0:1];
let both = c[0:1] ++ d;
opaque magic(a) e;
extern outside(int) -> bit;
gate g(a, k) e, o { pow(k) @ rx(a / 2) e; for int i in [0:1] cp(sin(a) * i) e, o; gphase(-a); }
def probe(qubit[2] e, float a) -> bit { g(a, 0.5) e[0], e[1]; return measure e[0]; }
def bump(mutable array[int[8], #dim=2] a) { a[0, 1] += sizeof(a, 1); }
h q;
negctrl @ inv @ pow(0.5) @ g(phi, 2) q[0], r[0], r[1];
ctrl(2) @ U(1, 2, f) q[0], q[1], ends[-1];
b = probe(r, real(z));
bump(table);
measure q[0:1] -> c[1:2];
phi[0] = measure r[1];
both[2] = measure q[2];
if (int[2](d) == 3 || b && !c[0]) x q[2]; else if (both == 1) reset r; else { u >>= 1; }
for uint i in [2:-1:0] { if (c[i]) continue; rz(table[0][1] ** i) q[i]; }
while (popcount(rotl(u, 1)) > 6) { u &= ~(u << 1); if (b) break; }
switch (u % 3) { case 0, 1 { z *= z; } default { end; } }
box[wait] { delay[durationof({ x q[0]; }) + slack] q; barrier q, r; }
#pragma braket verbatim
d = measure r;
bit[2] low; bit high; let joined = low[1:-1:0] ++ high; joined[1:2] = 1; joined <<= 1 in {0, 1};
def fill(mutable array[uint[32], #dim=1] row, creg flags[2]) { row[-1] = -2 ** 3 % 5 + flags; }
array[uint[32], 2, 2] grid; fill(grid[1][0:1], low);
gate none a { let b = a; for uint i in [1:0] { x[1ns] b; } gphase(7 / 2 % 2) b; }
