def main(count=0):
    for n in range(300000, 0, -1):
        text = "item " + str(n) + "-" + str(n * 7)
        for i in range(len(text)):
            if text[i:i + 1] == "7": count += 1
    return count
print(main())
