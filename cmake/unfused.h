/* MSVC reads this before each file. Before Visual Studio 2022 /fp:precise fuses a multiplication
 * with an addition, and since then a host's /fp:contract does. No option turns either off. */
#pragma fp_contract(off)
