local lines = {"local t, total = ..., 0", "for i = 1, 30 do"}
for n = 1, 400 do
  lines[#lines + 1] = ("if i %% 3 == %d then t.k%d = total %% 97 else total = total + (t.k%d or i) end")
    :format(n % 3, n % 11, n % 13)
end
lines[#lines + 1] = "end return total"
local long = assert(loadstring(table.concat(lines, "\n")))
for _ = 1, 6 do print(long({})) end
