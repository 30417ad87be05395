' Binds a workbook's calls to this add-in. Excel does that only when a formula is entered, so they are entered again.
' Nothing is cleared first: where Excel refuses a formula, the old one stays, and the user is told.
Option Explicit

Private leftAlone As String

' For the user to run by name, after unprotecting a sheet.
Public Sub RebindFormulas()
    If Not ActiveWorkbook Is Nothing Then Rebind ActiveWorkbook, True
End Sub

Public Sub Rebind(ByVal book As Workbook, ByVal asked As Boolean)
    Dim found As Collection, rivals As New Collection, links As Variant, link As Variant
    Dim wasSaved As Boolean, boundHere As Boolean
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    links = book.LinkSources(xlExcelLinks)
    If IsArray(links) Then
        For Each link In links
            If StrComp(link, ThisWorkbook.FullName, vbTextCompare) = 0 Then
                boundHere = True
            ElseIf StrComp(FileNameOf(link), ThisWorkbook.Name, vbTextCompare) = 0 Then
                Relink book, link
            Else
                AddIfLoaded FileNameOf(link), rivals
            End If
        Next link
    End If
    Set found = FormulasInDoubt(book, asked Or Not boundHere, rivals)
    leftAlone = ""
    If found.Count > 0 Then EnterAll found
    If wasSaved And Not book.Saved Then book.Saved = True
    If leftAlone <> "" Then Tell "Some formulas in " & book.Name & " were left as they are, and may not calculate:" & leftAlone
End Sub

Private Function FileNameOf(ByVal link As String) As String
    FileNameOf = Mid$(link, InStrRev(Replace(link, "/", "\"), "\") + 1)
End Function

' Only a loaded add-in can own a call that shows no path. Its file is the one that Excel loaded, not the link's.
Private Sub AddIfLoaded(ByVal fileName As String, ByVal rivals As Collection)
    On Error GoTo notLoaded
    If Application.Workbooks(fileName).IsAddin Then rivals.Add Application.Workbooks(fileName).FullName
notLoaded:
End Sub

' Points a link to another machine's copy of the add-in at this one.
Private Sub Relink(ByVal book As Workbook, ByVal link As String)
    Dim sheet As Worksheet
    For Each sheet In book.Worksheets
        If sheet.ProtectContents Then Exit Sub
    Next sheet
    On Error Resume Next ' the calls that this leaves are entered one by one
    book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Err.Clear
End Sub

Private Sub EnterAll(ByVal found As Collection)
    Dim place As Object, calculationMode As Long, eventsOn As Boolean, fills As Boolean, expands As Boolean
    On Error Resume Next ' whatever fails, the settings must be put back
    calculationMode = Application.Calculation
    eventsOn = Application.EnableEvents
    fills = Application.AutoCorrect.AutoFillFormulasInLists
    expands = Application.AutoCorrect.AutoExpandListRange
    ' Entering a formula would otherwise recalculate, run the workbook's macros, fill a table's column or widen a table.
    Configure xlCalculationManual, False, False, False
    For Each place In found
        EnterAgain place
    Next place
    Configure calculationMode, eventsOn, fills, expands
    Err.Clear
End Sub

Private Sub Configure(ByVal calculationMode As Long, ByVal eventsOn As Boolean, ByVal fills As Boolean, ByVal expands As Boolean)
    Application.EnableEvents = eventsOn
    Application.AutoCorrect.AutoFillFormulasInLists = fills
    Application.AutoCorrect.AutoExpandListRange = expands
    Application.Calculation = calculationMode ' last, since it cannot be set while no workbook is visible
End Sub

Private Sub EnterAgain(ByVal place As Object)
    Dim label As String
    On Error GoTo refused
    If TypeName(place) = "Range" Then
        label = place.Worksheet.Name & "!" & place.Address(False, False)
        EnterCell place
    Else
        label = "The name " & place.Name
        If Bare(place.RefersTo) <> "" Then place.RefersTo = Bare(place.RefersTo)
    End If
    Exit Sub
refused:
    Note label & " could not be entered again: edit it, and confirm it (an array with Ctrl+Shift+Enter)."
End Sub

Private Sub EnterCell(ByVal cell As Range)
    Dim entered As String, shownAs As String, failure As Long
    entered = Bare(FormulaOf(cell))
    If entered = "" Then Exit Sub
    If cell.Worksheet.ProtectContents Then
        Note "Sheet " & cell.Worksheet.Name & " is protected: unprotect it, press Alt+F8, type RebindFormulas and choose Run."
        Exit Sub
    End If
    shownAs = cell.NumberFormat
    If shownAs = "@" Then cell.NumberFormat = "General" ' a cell formatted as text would take the formula as text
    On Error Resume Next
    If cell.HasArray Then EnterArray cell Else EnterFormula WithItsColumn(cell), entered
    failure = Err.Number
    On Error GoTo 0
    If cell.NumberFormat <> shownAs Then cell.NumberFormat = shownAs
    If failure <> 0 Then Err.Raise failure
End Sub

' FormulaArray refuses more than 255 characters. It takes either notation, and so may read C5 as column 5.
Private Sub EnterArray(ByVal cell As Range)
    Dim relative As String
    relative = Bare(cell.FormulaR1C1)
    cell.CurrentArray.FormulaArray = Bare(cell.Formula)
    If StrComp(cell.FormulaR1C1, relative, vbTextCompare) <> 0 Then cell.CurrentArray.FormulaArray = relative
End Sub

' Formula2 keeps a spilling formula spilling, and an ordinary one ordinary. Excel 2019 and older lack it.
Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = Len(cell.Cells(1, 1).Formula2) > 0
    Err.Clear
End Function

Private Function FormulaOf(ByVal cell As Object) As String
    If HasFormula2(cell) Then FormulaOf = cell.Formula2 Else FormulaOf = cell.Formula
End Function

Private Sub EnterFormula(ByVal block As Object, ByVal entered As String)
    If HasFormula2(block) Then block.Formula2 = entered Else block.Formula = entered
End Sub

' A table's column of one formula is entered whole, from its first cell, so that new rows get the bound formula.
Private Function WithItsColumn(ByVal cell As Range) As Range
    Dim whole As Range, other As Range
    Set WithItsColumn = cell
    If cell.ListObject Is Nothing Then Exit Function
    If cell.ListObject.DataBodyRange Is Nothing Then Exit Function
    Set whole = Application.Intersect(cell.ListObject.DataBodyRange, cell.EntireColumn)
    If whole.Row <> cell.Row Then Exit Function
    For Each other In whole.Cells
        If other.FormulaR1C1 <> cell.FormulaR1C1 Or other.HasArray Then Exit Function
        If other.EntireRow.Hidden Or other.NumberFormat = "@" Then Exit Function
    Next other
    Set WithItsColumn = whole
End Function

' The formula with plain calls, or "" if it only seemed to call one of the functions.
Private Function Bare(ByVal written As String) As String
    Bare = Python.Ask("xlreliability.excel.binding", "bare_formula", Array(written))
End Function

' A message box holds about 1,000 characters.
Private Sub Note(ByVal sentence As String)
    If Len(leftAlone) < 600 And InStr(leftAlone, sentence) = 0 Then leftAlone = leftAlone & vbLf & vbLf & sentence
End Sub
