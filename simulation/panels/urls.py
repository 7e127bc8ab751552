from django.urls import path

from simulation.panels.views import answering, asking, deciding, page

app_name = "panels"

STUDY = "studies/<int:study_id>/experts/"

urlpatterns = [
    path(STUDY, page.page, name="page"),
    path(f"{STUDY}record/", page.record, name="record"),
    path(f"{STUDY}ask/", asking.ask, name="ask"),
    path(f"{STUDY}ask-more/", asking.ask_more, name="ask_more"),
    path(f"{STUDY}seeds/", asking.seed_question, name="add_seed"),
    path(f"{STUDY}seeds/<int:question_id>/", asking.seed_question, name="seed"),
    path(f"{STUDY}close/", asking.close, name="close"),
    path(f"{STUDY}abandon/", asking.abandon, name="abandon"),
    path(f"{STUDY}names/", deciding.names, name="names"),
    path(f"{STUDY}compare/", deciding.compare_again, name="compare"),
    path(f"{STUDY}weights/", deciding.weights, name="weights"),
    path(f"{STUDY}adopt/", deciding.adopt, name="adopt"),
    path(f"{STUDY}leave/", deciding.leave, name="leave"),
    path(f"{STUDY}consensus/", deciding.consensus, name="consensus"),
    path("seats/<int:seat_id>/link/", asking.link, name="link"),
    path("seats/<int:seat_id>/excuse/", asking.excuse, name="excuse"),
    path("answers/<int:seat_id>/<slug:step>/", answering.by_account, name="sheet"),
    path("answer/<str:token>/<slug:step>/", answering.by_link, name="linked"),
]
