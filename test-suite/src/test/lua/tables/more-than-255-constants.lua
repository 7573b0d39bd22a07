local lines = {"local t = {}"}
for i = 1, 300 do lines[#lines + 1] = ("t.k%d = %d.5"):format(i, i) end
lines[#lines + 1] = "function t:method() return self.k300 end return t.k1, t:method() + 0.25, t.k299 == 299.5"
print(loadstring(table.concat(lines, "\n"))())
