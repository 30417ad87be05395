' Carries a worksheet function's arguments to Python, and its result back.
Option Explicit
Option Private Module

' A range of more rows than this, such as a whole column, is cut where its sheet's contents end.
Private Const MANY_ROWS As Long = 50000

Public Python As New PythonServer
Private sawError As Boolean

Public Function Calculated(ByVal functionName As String, ByVal given As Variant) As Variant
    On Error GoTo unreachable
    sawError = False
    Calculated = WithErrors(Python.Ask("xlreliability.excel.udfs", functionName, ValuesOf(given)))
    If sawError Then RetractIfPremature given
    Exit Function
unreachable:
    If functionName = "RELIABILITY_ERRORS" Then
        Calculated = Err.Description
    Else
        Calculated = CVErr(xlErrValue)
    End If
End Function

Public Sub Tell(ByVal message As String)
    If Application.DisplayAlerts Then MsgBox message, vbExclamation, "xlreliability"
End Sub

' Excel may call a function before its precedents are calculated. They read as Empty; it discards the result, and
' calls again. Such a result's errors are not the user's, so they are taken off the list of RELIABILITY_ERRORS.
Private Sub RetractIfPremature(ByRef given As Variant)
    Dim i As Long
    On Error GoTo done
    For i = 0 To UBound(given)
        If IsUncalculated(given(i)) Then
            Python.Ask "xlreliability.excel.services", "retract_errors", Array("")
            Exit For
        End If
    Next i
done:
End Sub

' A formula's result is never Empty, and neither is an expression's: an omitted argument is Missing.
Private Function IsUncalculated(ByRef argument As Variant) As Boolean
    Dim used As Range, values As Variant, formulas As Variant, i As Long, j As Long
    If TypeName(argument) <> "Range" Then
        IsUncalculated = IsEmpty(argument)
        Exit Function
    End If
    Set used = Application.Intersect(argument, argument.Worksheet.UsedRange)
    If used Is Nothing Then Exit Function
    If Not HasAnyFormula(used) Then Exit Function
    values = used.Value2
    If Not IsArray(values) Then
        IsUncalculated = IsEmpty(values)
        Exit Function
    End If
    formulas = used.Formula
    For i = 1 To UBound(values, 1)
        For j = 1 To UBound(values, 2)
            If IsEmpty(values(i, j)) Then IsUncalculated = Len(formulas(i, j)) > 0
            If IsUncalculated Then Exit Function
        Next j
    Next i
End Function

Public Function HasAnyFormula(ByVal block As Range) As Boolean
    Dim hasFormulas As Variant
    hasFormulas = block.HasFormula ' Null where only some cells have one
    If IsNull(hasFormulas) Then HasAnyFormula = True Else HasAnyFormula = hasFormulas
End Function

' Value2, because Value rounds a cell formatted as currency to four places.
Private Function ValuesOf(ByRef given As Variant) As Variant
    Dim values() As Variant, i As Long
    ReDim values(0 To UBound(given))
    For i = 0 To UBound(given)
        If TypeName(given(i)) <> "Range" Then
            values(i) = given(i)
        ElseIf given(i).Areas.Count > 1 Then
            values(i) = "{{several_areas}}" ' Value2 would read the first area only
        ElseIf given(i).Rows.Count > MANY_ROWS Then
            values(i) = given(i).Resize(RowsToKeep(given, given(i).Rows.Count)).Value2
        Else
            values(i) = given(i).Value2
        End If
    Next i
    ValuesOf = values
End Function

' Enough rows for every argument, so that paired ranges stay the same size; and two, so that a range stays one.
Private Function RowsToKeep(ByRef given As Variant, ByVal available As Long) As Long
    Dim i As Long
    RowsToKeep = 2
    For i = 0 To UBound(given)
        If LengthOf(given(i)) > RowsToKeep Then RowsToKeep = LengthOf(given(i))
    Next i
    If RowsToKeep > available Then RowsToKeep = available
End Function

Private Function LengthOf(ByRef argument As Variant) As Long
    Dim used As Range
    If TypeName(argument) <> "Range" Then
        If IsArray(argument) Then LengthOf = UBound(argument) - LBound(argument) + 1
    ElseIf argument.Rows.Count > MANY_ROWS Then
        Set used = argument.Worksheet.UsedRange
        LengthOf = used.Row + used.Rows.Count - argument.Row
    ElseIf argument.Rows.Count = 1 Then
        LengthOf = argument.Columns.Count
    Else
        LengthOf = argument.Rows.Count
    End If
End Function

' xlwings returns one value, one row as a list, or a grid.
Private Function WithErrors(ByVal result As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(result) Then
        result = AsCell(result)
    ElseIf IsGrid(result) Then
        For i = LBound(result, 1) To UBound(result, 1)
            For j = LBound(result, 2) To UBound(result, 2)
                result(i, j) = AsCell(result(i, j))
            Next j
        Next i
    Else
        For i = LBound(result) To UBound(result)
            result(i) = AsCell(result(i))
        Next i
    End If
    WithErrors = result
End Function

Private Function IsGrid(ByRef values As Variant) As Boolean
    On Error Resume Next
    IsGrid = UBound(values, 2) >= LBound(values, 2)
    Err.Clear
End Function

' An error arrives as its code. Text that only looks like one arrives with a space after it.
Private Function AsCell(ByVal element As Variant) As Variant
    AsCell = element
    If VarType(element) <> vbString Then Exit Function
    Select Case element
{{error_cases}}
        Case Else: AsCell = RTrim$(element)
    End Select
    If IsError(AsCell) Then sawError = True
End Function
