-- lpeg: searching, substituting, and many matches of short lines.
local lpeg = require "lpeg"
local P, R, S, C, Cg, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.C, lpeg.Cg, lpeg.Cs, lpeg.Ct
local lines = {}
for i = 1, 2000 do
  lines[i] = ('%d,"Smith & Sons, ""No. %d""",<b>north</b>,%d.25,shipped on day %d'):format(i, i % 50, i * 3, i % 365)
end
local text = table.concat(lines, "\n") .. " the end"

local field = '"' * Cs((P '""' / '"' + (1 - P '"')) ^ 0) * '"' + C((1 - S ',\n') ^ 0)
local row = Ct(field * ("," * field) ^ 0)
local escape = Cs((S '<>&' / {["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;"} + 1) ^ 0)
local search = P {lpeg.Cp() * "the end" + 1 * lpeg.V(1)}
local named = Ct(Cg(R "09" ^ 1, "id") * "," * (1 - P "day ") ^ 0 * "day " * Cg(R "09" ^ 1, "day"))

local function run()
  local sum = 0
  for _ = 1, 40 do
    sum = sum + #escape:match(text) + search:match(text)
    for i = 1, #lines do sum = sum + #row:match(lines[i]) + #named:match(lines[i]).day end
  end
  return tostring(sum)
end

if ... then return run end
print(run())
