-- lpeg: splitting source code into a table of tokens.
local lpeg = require "lpeg"
local P, R, S, C, Cc, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.C, lpeg.Cc, lpeg.Ct
local letter, digit = R("az", "AZ") + "_", R "09"
local keyword = P(false)
for word in ("and break do elseif else end for function if in local nil not or return then while"):gmatch("%a+") do
  keyword = keyword + word
end
local function token(kind, pattern) return Ct(Cc(kind) * C(pattern)) end
local tokens = Ct((S " \n" ^ 1 + token("comment", "--" * (1 - P "\n") ^ 0)
  + token("keyword", keyword * -(letter + digit)) + token("name", letter * (letter + digit) ^ 0)
  + token("number", digit ^ 1 * ("." * digit ^ 0) ^ -1)
  + token("string", '"' * ("\\" * P(1) + (1 - P '"')) ^ 0 * '"')
  + token("operator", P "==" + "~=" + "<=" + ".." + S "+-*/%#<>=(){}[];:,.")) ^ 0) * -1

local parts = {}
for i = 1, 300 do
  parts[i] = ([[
-- Returns the total of order %d, with its tax.
local function total_%d(order, rates)
  local sum = 0
  for index, item in ipairs(order.items) do
    if item.price ~= nil and index <= %d then sum = sum + item.price * (1 + rates[item.kind] / 100.0) end
  end
  return "total: \"" .. sum
end
]]):format(i, i, i)
end
local source = table.concat(parts)

local function run()
  local count = 0
  for _ = 1, 40 do count = count + #tokens:match(source) end
  return tostring(count)
end

if ... then return run end
print(run())
