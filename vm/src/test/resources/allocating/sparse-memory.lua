-- Pages of strings are packed and then filled again, and large arrays are reused.
local kept = {}
for round = 1, 2 do
  local all = {}
  for i = 1, 40 do all[i] = ("x"):rep(2000) .. i .. round end
  kept[round] = all[30]
  all = {("y"):rep(1.3e6)}
  local sparse = {("z"):rep(2e5), ("w"):rep(2e5)}
  all, sparse = nil, nil
  collectgarbage()
end
assert(kept[1] == ("x"):rep(2000) .. 301 and kept[2] == ("x"):rep(2000) .. 302)
