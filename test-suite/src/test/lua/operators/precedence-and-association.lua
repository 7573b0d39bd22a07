local two, three = 2, 3
print(two + three * two, two ^ three ^ two, -two ^ two, two - three - two, not two == three)
print(two .. three + two, two < three == true, two * -three % 4, 1 or two and nil)
