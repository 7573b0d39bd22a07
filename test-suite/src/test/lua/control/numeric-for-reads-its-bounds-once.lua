local last = 3
for i = 1, last do
  last = 10
  io.write(i, " ")
  i = "changed"
end
print(last)
