local log, meta = {}, {}
local function box(n) return setmetatable({n = n}, meta) end
function meta.__eq(a, b) return a.n == b.n and "yes" or nil end
function meta.__lt(a, b)
  if a.n == 13 then return end
  return a.n + 0 < b.n + 0, "ignored"
end
function meta.__newindex(_, key, value) log[key] = (log[key] or 0) + value end
function meta.__call(self, a, b, c, d) return self.n + a + (d or 0) end
function meta.__concat(a, b) return "<" .. type(a) .. type(b) .. ">" end

local seven, marks, total = box(7), {}, 0
for i = 1, 40 do
  local other = box(i == 30 and "3" or i % 15)
  marks[i] = (other == seven and "=" or "") .. (other ~= seven and "" or "!")
    .. (other < seven and "<" or "") .. (other >= seven and "G" or "")
  other.hidden, other[i % 2] = i, 1
  total = total + seven(i) + seven(1, 2, 3, 4) + #(seven .. i .. other .. seven)
  if i == 20 then meta.__le = function(a, b) return a.n + 0 <= b.n + 0 end end
  if i == 35 then meta.__newindex = rawset end
end
print(table.concat(marks, ","))
print(total, log.hidden, log[0], log[1])

local function less(a, b) return a < b end
for i = 1, 10 do less(box(i), seven) end
print(pcall(less, seven, setmetatable({}, {__lt = function() return true end})))
function meta.__newindex(object, key, value) object[key] = value end
print(pcall(function() seven.endless = 1 end))
