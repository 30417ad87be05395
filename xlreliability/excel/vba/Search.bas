' Finds the formulas whose calls may not reach this add-in. It runs for every workbook, so it needs no Python
' unless a call could be another add-in's.
Option Explicit
Option Private Module

' Every function's name holds one of these: a quick test that most other formulas fail.
Private Const MARKS As String = {{marks}}

Private markWords() As String
Private callWords() As String
Private everyCall As Boolean
Private unreadRivals As Collection
Private rivalCalls As String

' The cells and defined names to enter again. A bound call and an unbound one read the same, so unless anyCall
' is set, it takes a sign: #NAME?, or a prefix, as other machines, xlwings Lite and Calc leave it. So does a call
' of a function that one of the rivals has too: those are the paths of the other add-ins that the workbook uses.
Public Function FormulasInDoubt(ByVal book As Workbook, ByVal anyCall As Boolean, ByVal rivals As Collection) As Collection
    Dim found As New Collection, sheet As Worksheet, defined As Object
    everyCall = anyCall
    Set unreadRivals = rivals
    rivalCalls = ""
    markWords = Split(MARKS)
    callWords = Split(AllCalls())
    On Error Resume Next ' what cannot be read, such as a protected sheet's hidden formulas, is passed over
    For Each sheet In book.Worksheets
        SearchSheet sheet, found
    Next sheet
    For Each defined In book.Names
        SearchName defined, found
    Next defined
    On Error GoTo 0
    Set FormulasInDoubt = found
End Function

Private Sub SearchSheet(ByVal sheet As Worksheet, ByVal found As Collection)
    Dim area As Range
    If Not HasAnyFormula(sheet.UsedRange) Then Exit Sub
    If sheet.ProtectContents Then ' SpecialCells fails there
        SearchArea sheet.UsedRange, found
    Else
        For Each area In sheet.UsedRange.SpecialCells(xlCellTypeFormulas).Areas
            SearchArea area, found
        Next area
    End If
End Sub

Private Sub SearchArea(ByVal area As Range, ByVal found As Collection)
    Dim formulas As Variant, i As Long, j As Long
    formulas = area.Formula
    If Not IsArray(formulas) Then
        If MentionsCall(formulas) Then SearchCell area, found
        Exit Sub
    End If
    For i = 1 To UBound(formulas, 1)
        For j = 1 To UBound(formulas, 2)
            If MentionsCall(formulas(i, j)) Then SearchCell area.Cells(i, j), found
        Next j
    Next i
End Sub

Private Sub SearchCell(ByVal cell As Range, ByVal found As Collection)
    If Not cell.HasFormula Then Exit Sub
    If cell.HasArray Then ' an array formula is entered once, from its first cell
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    If InDoubt(cell.Formula) Then
        found.Add cell
    ElseIf IsError(cell.Value2) Then
        If CStr(cell.Value2) = CStr(CVErr(xlErrName)) Then found.Add cell
    End If
End Sub

Private Sub SearchName(ByVal defined As Object, ByVal found As Collection)
    If Not MentionsCall(defined.RefersTo) Then Exit Sub
    If InDoubt(defined.RefersTo) Then found.Add defined
End Sub

Private Function InDoubt(ByVal written As String) As Boolean
    written = WithoutTexts(UCase$(written))
    InDoubt = written Like "*XLRELIABILITY*.XLAM*!*" Or HoldsAny(written, Split("ORG.XLRELIABILITY. _XLDUDF_ _XLUDF."))
    If everyCall And Not InDoubt Then InDoubt = Not HoldsAny(written, Split(CallsOfRivals()))
End Function

Private Function CallsOfRivals() As String
    Do While unreadRivals.Count > 0
        rivalCalls = Trim$(rivalCalls & " " & Python.Ask("xlreliability.excel.binding", "calls_defined_in", Array(unreadRivals(1))))
        unreadRivals.Remove 1
    Loop
    CallsOfRivals = rivalCalls
End Function

Private Function MentionsCall(ByVal written As String) As Boolean
    written = UCase$(written)
    If Not HoldsAny(written, markWords) Then Exit Function
    If HoldsAny(written, callWords) Then MentionsCall = HoldsAny(WithoutTexts(written), callWords)
End Function

' The formula without its texts. A quotation mark in a sheet's name, between apostrophes, starts none.
Private Function WithoutTexts(ByVal written As String) As String
    Dim pieces() As String, i As Long, inText As Boolean, inName As Boolean
    pieces = Split(written, """")
    For i = 0 To UBound(pieces)
        If Not inText Then
            WithoutTexts = WithoutTexts & pieces(i)
            If (Len(pieces(i)) - Len(Replace(pieces(i), "'", ""))) Mod 2 = 1 Then inName = Not inName
        End If
        If Not inName Then inText = Not inText
    Next i
End Function

Private Function HoldsAny(ByRef written As String, ByRef words As Variant) As Boolean
    Dim i As Long
    For i = 0 To UBound(words)
        HoldsAny = InStr(written, words(i)) > 0
        If HoldsAny Then Exit Function
    Next i
End Function

Private Function AllCalls() As String
    Dim spelt As String
{{calls}}
    AllCalls = spelt
End Function
